//go:build unix

package fleet

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// askAgain is how long a feeder waits for a reply before it sends its request again.
const askAgain = 2 * time.Second

// The messages of docs/changes.md, written out as a user of another language would.
type (
	operation struct {
		Op     string `json:"op"`
		Vertex string `json:"vertex,omitempty"`
		Source string `json:"source,omitempty"`
		Target string `json:"target,omitempty"`
		Weight int    `json:"weight,omitempty"`
	}
	reply struct {
		ID, Error string
		Seq       uint64
		Retry     bool
		Values    []fedValue
	}
	fedValue struct {
		Vertex, Value string
		Absent        bool
	}
	fedChange struct {
		Seq        uint64
		ID         string
		Repeated   bool
		Refused    string
		EdgesAdded int `json:"edges_added"`
		NotFound   int `json:"not_found"`
	}
	settlement struct {
		Number, Through uint64
		More, Restarted bool
		Values          []fedValue
		Changes         []fedChange
	}
)

func addEdge(source, target string) operation {
	return operation{Op: "+", Source: source, Target: target}
}

func changeRequest(id string, operations ...operation) []byte {
	return must(json.Marshal(map[string]any{"version": 1, "id": id, "operations": operations}))
}

// feeder is a NATS client that knows nothing of Sanguine but its documented subjects.
// It keeps a copy of a job's result, by the feed alone.
type feeder struct {
	shell
	js jetstream.JetStream
	id string

	acknowledged uint64 // the latest change's seq
	read         uint64 // messages of the feed
	last         settlement
	values       map[string]string
	changes      []fedChange
	restarts     int
}

// feederOf waits for a job's first result.
func (s shell) feederOf(js jetstream.JetStream, binary, id string) *feeder {
	s.Helper()
	return &feeder{shell: s, js: js, id: id, values: valuesIn(s.run(binary, "result", id))}
}

// reconnecting outlives its server.
func (s shell) reconnecting(url string) jetstream.JetStream {
	return s.jetStream(url, nats.MaxReconnects(-1), nats.ReconnectWait(25*time.Millisecond))
}

func (s shell) submit(binary string, args ...string) string {
	s.Helper()
	return strings.TrimSpace(s.run(binary, append([]string{"submit"}, args...)...))
}

func valuesIn(result string) map[string]string {
	values := map[string]string{}
	for line := range strings.Lines(result) {
		vertex, value, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "\t")
		values[vertex] = value
	}
	return values
}

func (f *feeder) subject(suffix string) string { return "sanguine." + f.id + "." + suffix }

// ask sends a request until it has a final reply.
func (f *feeder) ask(suffix string, request []byte) (r reply) {
	f.Helper()
	f.until("a reply to "+tail(string(request), 200), func() bool {
		msg, err := f.js.Conn().Request(f.subject(suffix), request, askAgain)
		if err != nil {
			return false
		}
		r = reply{}
		f.check(json.Unmarshal(msg.Data, &r))
		return !r.Retry
	})
	return r
}

// send returns once the change is acknowledged.
func (f *feeder) send(id string, operations ...operation) {
	f.Helper()
	r := f.ask("change", changeRequest(id, operations...))
	if r.Error != "" || r.ID != id || r.Seq <= f.acknowledged {
		f.Fatalf("change %s of job %s, after record %d: %+v", id, f.id, f.acknowledged, r)
	}
	f.acknowledged = r.Seq
}

// catchUp reads the feed until all that was acknowledged has settled.
func (f *feeder) catchUp() {
	f.Helper()
	f.until(fmt.Sprintf("record %d of job %s to settle", f.acknowledged, f.id), func() bool {
		ctx, cancel := context.WithTimeout(f.Context(), askAgain)
		defer cancel()
		feed, err := f.js.Stream(ctx, "sanguine_feed_"+f.id)
		for err == nil && f.last.Through < f.acknowledged {
			var msg *jetstream.RawStreamMsg
			if msg, err = feed.GetMsg(ctx, f.read+1); err == nil {
				f.take(msg.Data)
			}
		}
		return err == nil
	})
}

func (f *feeder) take(message []byte) {
	f.Helper()
	want := f.last.Number
	if !f.last.More {
		want++
	}
	f.read++
	f.last = settlement{}
	f.check(json.Unmarshal(message, &f.last))
	if f.last.Number != want {
		f.Fatalf("job %s: settlement %d comes in the place of %d", f.id, f.last.Number, want)
	}
	for _, v := range f.last.Values {
		f.values[v.Vertex] = v.Value
		if v.Absent {
			delete(f.values, v.Vertex)
		}
	}
	f.changes = append(f.changes, f.last.Changes...)
	if f.last.Restarted && !f.last.More {
		f.restarts++
	}
}

// agrees returns the job's result, which must pass its check and be what the feed has told.
func (f *feeder) agrees(binary string) string {
	f.Helper()
	f.catchUp()
	result := f.run(binary, "result", f.id)
	if values := valuesIn(result); !maps.Equal(values, f.values) {
		maps.DeleteFunc(values, func(vertex, value string) bool { return f.values[vertex] == value })
		f.Fatalf("job %s: the feed has told of %d vertices, and the result differs in %v", f.id, len(f.values), values)
	}
	return result
}

// countedOnce wants each of so many ids to have had its effect, and once.
func (f *feeder) countedOnce(ids int) {
	f.Helper()
	seen := map[string]bool{}
	for _, change := range f.changes {
		if change.Repeated != seen[change.ID] || change.Refused != "" || change.NotFound > 0 {
			f.Fatalf("job %s: %+v, whose id was seen before: %t", f.id, change, seen[change.ID])
		}
		seen[change.ID] = true
	}
	if len(seen) != ids {
		f.Fatalf("job %s has told of %d changes, and was sent %d", f.id, len(seen), ids)
	}
}
