//go:build unix && chaos

package fleet

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

// promise is how soon jobs must go on once a majority is up.
const promise = 30 * time.Second

// trio is the cluster of docs/fleets.md: each node runs NATS, a replica and a leader.
type trio struct {
	shell
	nodes                    [3]*process
	clients, routes, metrics [3]string
}

func newTrio(t *testing.T) *trio {
	c := &trio{shell: newShell(t)}
	for i := range c.nodes {
		c.clients[i] = freeAddress()
		c.routes[i] = freeAddress()
		c.metrics[i] = freeAddress()
	}
	c.shell = c.with("NATS_URL=" + c.urls())
	return c
}

func (c *trio) urls() string { return "nats://" + strings.Join(c.clients[:], ",nats://") }

func nodeName(i int) string { return string(rune('a' + i)) }

func (c *trio) nodeArgs(i int) []string {
	return []string{
		"serve", "--name", nodeName(i), "--data", nodeName(i), "--replica", strconv.Itoa(i), "--metrics", c.metrics[i],
		"--listen", c.clients[i], "--cluster-listen", c.routes[i], "--routes", strings.Join(c.routes[:], ","),
	}
}

func (c *trio) up(nodes ...int) {
	for _, i := range nodes {
		c.nodes[i] = c.start(sanguine, c.nodeArgs(i)...)
	}
	for _, i := range nodes {
		c.nodes[i].url()
	}
}

func (c *trio) down(nodes ...int) {
	for _, i := range nodes {
		c.nodes[i].kill()
	}
}

func (c *trio) readiness(i, want int) {
	c.Helper()
	c.until(fmt.Sprint("readiness ", want), func() bool {
		answer, err := http.Get("http://" + c.metrics[i] + "/readyz")
		return err == nil && answer.Body.Close() == nil && answer.StatusCode == want
	})
}

// connect reaches one node, or else any that is up.
func (c *trio) connect(url string) jetstream.JetStream {
	return c.jetStream(url, nats.MaxReconnects(-1), nats.ReconnectWait(100*time.Millisecond), nats.PingInterval(time.Second))
}

// streamInfo returns nil if nobody answers soon.
func streamInfo(js jetstream.JetStream, name string) *jetstream.StreamInfo {
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	stream, err := js.Stream(ctx, name)
	if err != nil {
		return nil
	}
	return stream.CachedInfo()
}

// hasThreeCopies waits until every node is current in the registry and in a job's streams.
func (c *trio) hasThreeCopies(js jetstream.JetStream, id string) {
	c.Helper()
	for _, name := range streamsOf(id) {
		c.until("three copies of "+name, func() bool {
			info := streamInfo(js, name)
			return info != nil && info.Config.Replicas == 3 && info.Cluster.Leader != "" &&
				len(info.Cluster.Replicas) == 2 && !slices.ContainsFunc(info.Cluster.Replicas, behind)
		})
	}
}

// hasTwoCopies waits for the end of a takeover, during which one node alone has a stream.
func (c *trio) hasTwoCopies(js jetstream.JetStream, id string) {
	c.Helper()
	for _, name := range streamsOf(id) {
		c.until("two copies of "+name, func() bool {
			info := streamInfo(js, name)
			return info != nil && (info.Config.Replicas == 3 || info.Cluster.Leader != "" && info.Cluster.Desired == nil)
		})
	}
}

func streamsOf(id string) []string {
	return []string{"sanguine_jobs", "sanguine_journal_" + id, "OBJ_sanguine_" + id}
}

func behind(peer *jetstream.PeerInfo) bool {
	return !peer.Current || peer.Active == 0 || peer.Active > 2*time.Second
}

// committed is the highest count that a job's watcher has shown lately.
func (j *slowJob) committed() (most uint64) {
	for line := range strings.Lines(tail(j.watcher.stdout.String(), 16<<10)) {
		var status job.Status
		if json.Unmarshal([]byte(line), &status) == nil {
			most = max(most, status.Committed)
		}
	}
	return most
}

// goesOn wants a job to advance in the time that is promised.
func (j *slowJob) goesOn() {
	j.Helper()
	began := time.Now()
	j.advances()
	j.inTime("the job went on", began)
}

func (s shell) inTime(what string, since time.Time) {
	s.Helper()
	took := time.Since(since).Round(100 * time.Millisecond)
	s.Logf("%s after %s", what, took)
	if took > promise {
		s.Errorf("that is more than %s", promise)
	}
}

func (s shell) submitSmall(flags ...string) string {
	s.Helper()
	return strings.TrimSpace(s.run(tally, append([]string{"submit", "tally", smallGraph}, flags...)...))
}
