//go:build unix

package fleet

import (
	"strings"
	"syscall"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// jetStream connects the test itself to one of its servers.
func (s shell) jetStream(url string, options ...nats.Option) jetstream.JetStream {
	conn, err := nats.Connect(url, options...)
	s.check(err)
	s.Cleanup(conn.Close)
	js, err := jetstream.New(conn)
	s.check(err)
	return js
}

// startCluster starts three nodes, secured by a token and TLS, and a job on them.
func startCluster(t *testing.T) (j *slowJob, nodes map[string]*process, leader string) {
	s := newShell(t).with("NATS_TOKEN="+token, "NATS_CA=cert.pem")
	s.writeCertificate()
	nodes = map[string]*process{}
	routes := []string{freeAddress(), freeAddress(), freeAddress()}
	var urls []string
	for i, name := range []string{"a", "b", "c"} {
		nodes[name] = s.start(sanguine, "serve", "--role=nats", "--name="+name, "--data="+name, "--listen="+freeAddress(), "-vv",
			"--cluster-listen="+routes[i], "--routes="+strings.Join(routes, ","), "--tls-cert=cert.pem", "--tls-key=key.pem")
		urls = append(urls, nodes[name].url())
	}
	s = s.with("NATS_URL=" + strings.Join(urls, ","))
	s.start(sanguine, "serve")
	s.start(tally, "worker", "--workers=2")
	j = s.submitSlow()
	j.advances()

	journal, err := s.jetStream(urls[0], nats.Token(token), nats.RootCAs(s.path("cert.pem"))).Stream(t.Context(), "sanguine_journal_"+j.id)
	s.check(err)
	if copies := journal.CachedInfo().Config.Replicas; copies != 3 {
		t.Fatalf("the journal has %d copies", copies)
	}
	return j, nodes, journal.CachedInfo().Cluster.Leader
}

func TestClusterLeaderKilled(t *testing.T) {
	j, nodes, leader := startCluster(t)
	nodes[leader].kill()
	j.finishes()
	j.start(sanguine, "jobs", "--data", leader).exits(1, `belongs to the node "`+leader+`" of a cluster`)
	j.delivers(smallVertices, "result", strings.TrimSpace(j.run(tally, "submit", "tally", smallGraph)))
}

func TestClusterLeaderFrozen(t *testing.T) {
	j, nodes, leader := startCluster(t)
	nodes[leader].signal(syscall.SIGSTOP)
	j.advances()
	nodes[leader].signal(syscall.SIGCONT)
	j.finishes()
}

func TestClusterKilledWhole(t *testing.T) {
	j, nodes, _ := startCluster(t)
	for _, node := range nodes {
		node.signal(syscall.SIGKILL)
	}
	for _, node := range nodes {
		node.wait()
		node.again()
	}
	j.finishes()
}
