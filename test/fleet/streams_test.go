//go:build unix

package fleet

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/nats-io/nats.go/jetstream"
)

const pathGraph = "a b 1\nb c 1\nc d 1\n"

// feeding starts a server and a worker, and returns the feeder of a job that has finished there.
func (s shell) feeding(app string, flags ...string) (f *feeder, server, worker *process) {
	s.write("path.txt", pathGraph)
	s, server = s.serving(sanguine, "serve", "--data=jobs")
	worker = s.start(sanguine, "worker", "--workers=1")
	id := s.submit(sanguine, append([]string{app, "path.txt"}, flags...)...)
	return s.feederOf(s.reconnecting(server.url()), sanguine, id), server, worker
}

func TestAnyClientChangesAJobAndReadsItsFeed(t *testing.T) {
	f, server, _ := newShell(t).feeding("sssp")
	shortcut := operation{Op: "+", Source: "a", Target: "d", Weight: 2}
	f.send("shortcut", shortcut)
	f.send("closure", operation{Op: "-", Source: "a", Target: "d"}, operation{Op: "-", Vertex: "c"})
	f.send("shortcut", shortcut)
	f.send("negative", addEdge("a", "e"), operation{Op: "+", Source: "a", Target: "b", Weight: -1})

	got := f.ask("get", []byte(`{"vertices": ["b", "d", "c", "e"]}`)).Values
	want := []fedValue{{"b", "1", false}, {"d", "Infinity", false}, {"c", "", true}, {"e", "", true}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for request, want := range map[string]string{
		`+ a b`: "not a JSON object",
		`{"version": 2, "operations": [{"op": "+", "vertex": "x"}]}`:   "this server reads version 1",
		`{"operations": [{"op": "+", "source": "a", "tarket": "b"}]}`:  "unknown field",
		`{"operations": [{"op": "+", "vertex": 7}, {"op": "toggle"}]}`: "operation 2",
		`{"id": "empty"}`: `no "operations"`,
	} {
		f.expect(f.ask("change", []byte(request)).Error, want)
	}
	stranger := feeder{shell: f.shell, js: f.js, id: "sssp-absent"}
	f.expect(stranger.ask("change", changeRequest("lost", shortcut)).Error, "no such job")

	// A consumer that comes later, even after a crash, reads the whole feed.
	f.catchUp()
	server.kill()
	server.again().url()
	f.until("the client to reconnect", f.js.Conn().IsConnected)
	late := &feeder{shell: f.shell, id: f.id, values: map[string]string{}}
	consumer := must(f.js.CreateConsumer(t.Context(), "sanguine_feed_"+f.id, jetstream.ConsumerConfig{Durable: "late"}))
	for late.last.Through < f.acknowledged {
		late.take(must(consumer.Next(jetstream.FetchMaxWait(patience))).Data())
	}
	if c := late.changes; len(c) != 4 || c[0].EdgesAdded != 1 || !c[2].Repeated || !strings.Contains(c[3].Refused, "negative") {
		t.Errorf("the feed tells of %+v", c)
	}
	f.agrees(sanguine)
}

func TestASenderThatOutrunsTheJobIsSlowed(t *testing.T) {
	const sent, unsettled = 600, 512
	f, _, worker := newShell(t).feeding("bfs")
	worker.kill()
	conn := f.js.Conn()
	replies := must(conn.SubscribeSync(conn.NewInbox()))
	for i := range sent {
		f.check(conn.PublishRequest(f.subject("change"), replies.Subject, changeRequest(fmt.Sprint(i), addEdge("d", fmt.Sprint(i)))))
	}
	acknowledged := func(count int) {
		for range count {
			var r reply
			f.check(json.Unmarshal(must(replies.NextMsg(patience)).Data, &r))
			if r.Seq <= f.acknowledged {
				t.Fatalf("%+v follows record %d", r, f.acknowledged)
			}
			f.acknowledged = r.Seq
		}
	}
	acknowledged(unsettled)
	f.until("the changes to wait", func() bool {
		return strings.Contains(f.run(sanguine, "status", "--json"), fmt.Sprintf(`"queued":%d,`, unsettled))
	})
	if early, _, _ := replies.Pending(); early > 0 {
		t.Errorf("%d more changes were acknowledged while none could settle", early)
	}

	worker.again()
	acknowledged(sent - unsettled)
	f.agrees(sanguine)
	f.countedOnce(sent)
}

// Each change hangs a new vertex on the last, so a lost one would leave all later ones unreached.
func TestNoAcknowledgedChangeIsLost(t *testing.T) {
	const crashes, changesEach = 3, 15
	f, server, worker := newShell(t).feeding("bfs", "--snapshot-bytes=2000")
	last := "d"
	for i := range crashes * changesEach {
		f.send(fmt.Sprint(i), addEdge(last, fmt.Sprint(i)))
		last = fmt.Sprint(i)
		if (i+1)%changesEach == 0 { // and that change is never sent again
			server.kill()
			worker.kill()
			server = server.again()
			server.url()
			worker = worker.again()
		}
	}
	f.expect(f.agrees(sanguine), fmt.Sprintf("(?m)^%s\t%d$", last, 3+crashes*changesEach))
	f.countedOnce(crashes * changesEach)
	f.expect(f.run(sanguine, "verify"), "equals a serial run")
}

// Vertices come and go under ever new names, so nothing of them may be kept for good.
func TestAnEndlessStreamTakesBoundedRoom(t *testing.T) {
	const changes, verticesEach, nameBytes = 200, 20, 200
	f, _, _ := newShell(t).feeding("color", "--snapshot-bytes=50000")
	name := func(change, v int) string { return fmt.Sprintf("%0*d", nameBytes, change*verticesEach+v) }
	var peaks [2]uint64 // in each half of the stream
	for change := range changes {
		var operations []operation
		for v := range verticesEach {
			operations = append(operations, addEdge("a", name(change, v)))
			if change > 0 {
				operations = append(operations, operation{Op: "-", Vertex: name(change-1, v)})
			}
		}
		f.send(fmt.Sprint(change), operations...)
		f.ask("get", []byte(`{"vertices": ["a"]}`)) // which waits until it has settled
		half := 2 * change / changes
		peaks[half] = max(peaks[half], f.stream("sanguine_journal_").State.Bytes+f.stream("OBJ_sanguine_").State.Bytes)
	}
	const namesOfAHalf = changes / 2 * verticesEach * nameBytes
	if peaks[1] > peaks[0]+namesOfAHalf/4 {
		t.Errorf("the job took at most %d bytes in the stream's first half, and %d in its second", peaks[0], peaks[1])
	}
	if feed := f.stream("sanguine_feed_").Config; feed.MaxBytes <= 0 || feed.Discard != jetstream.DiscardOld {
		t.Errorf("the feed has no bound: %+v", feed)
	}
	f.agrees(sanguine)
}

func (f *feeder) stream(prefix string) *jetstream.StreamInfo {
	return must(f.js.Stream(f.Context(), prefix+f.id)).CachedInfo()
}
