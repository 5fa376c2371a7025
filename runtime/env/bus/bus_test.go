package bus

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	natsserver "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

const (
	testPayload = 8 << 10
	testDisk    = 256 << 10
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// newJob makes a job on a server whose messages and disk are small.
func newJob(t *testing.T) *Job {
	t.Parallel()
	server := must(natsserver.NewServer(&natsserver.Options{
		DontListen: true, NoSigs: true, JetStream: true, StoreDir: t.TempDir(), MaxPayload: testPayload, JetStreamMaxStore: testDisk,
	}))
	server.Start()
	t.Cleanup(server.Shutdown)
	server.ReadyForConnections(time.Minute)
	conn := must(nats.Connect("", nats.InProcessServer(server)))
	t.Cleanup(conn.Close)
	j := must(Open(must(jetstream.New(conn)), "j", 1))
	check(j.Create(t.Context(), 1))
	return j
}

func TestAnObjectIsStoredWholeOrNotAtAll(t *testing.T) {
	j, ctx := newJob(t), t.Context()
	for _, data := range [][]byte{{}, []byte("old"), bytes.Repeat([]byte("new"), testPayload)} {
		if check(j.Save(ctx, "a", data)); !bytes.Equal(must(j.Load(ctx, "a")), data) {
			t.Errorf("%d bytes came back changed", len(data))
		}
	}
	if err := j.Save(ctx, "b", make([]byte, testDisk)); err == nil || passing(err) {
		t.Errorf("a full disk gave %v", err)
	}
	if names := must(j.List(ctx, "")); !slices.Equal(names, []string{"a"}) {
		t.Errorf("listed %v", names)
	}
	check(j.deleteObject(ctx, "a"))
	if left := must(j.js.Stream(ctx, objectsPrefix+j.id)).CachedInfo().State.Msgs; left > 0 {
		t.Errorf("%d messages are left", left)
	}
}

func TestAReaderGivesEveryRecordAndStopsAtTheEnd(t *testing.T) {
	j, ctx := newJob(t), t.Context()
	records := []string{"one", strings.Repeat("large", testPayload), "three"}
	for _, record := range records {
		check(j.Append(ctx, []byte(record)))
	}
	var read []string
	keep := func(_ uint64, record []byte) bool { read = append(read, string(record)); return true }
	if err := j.Reader().Follow(ctx, 1, keep); !slices.Equal(read, records) || !strings.Contains(err.Error(), "ends at record 3") {
		t.Errorf("read %d records, and then: %v", len(read), err)
	}
	check(j.trim(ctx, 2))
	if err := j.Follow(ctx, 2, keep); !errors.Is(err, node.ErrTrimmed) || len(must(j.List(ctx, overflowPrefix))) > 0 {
		t.Errorf("after a trim: %v, and objects %v", err, must(j.List(ctx, overflowPrefix)))
	}
}

func TestFollowOutlivesItsConsumer(t *testing.T) {
	j, ctx := newJob(t), t.Context()
	check(j.Append(ctx, []byte("one")))
	var read []uint64
	check(j.Follow(ctx, 1, func(seq uint64, _ []byte) bool {
		if read = append(read, seq); seq == 1 {
			journal := must(j.journal(ctx))
			check(journal.DeleteConsumer(ctx, <-journal.ConsumerNames(ctx).Name()))
			check(j.Append(ctx, []byte("two")))
		}
		return seq < 2
	}))
	if !slices.Equal(read, []uint64{1, 2}) {
		t.Errorf("read %v", read)
	}
}

func TestAMissingRecordIsAnError(t *testing.T) {
	j, ctx := newJob(t), t.Context()
	check(j.deleteStream(ctx, j.journalStream())) // the real one lets nobody delete a record
	journal := must(j.js.CreateStream(ctx, jetstream.StreamConfig{Name: j.journalStream(), Subjects: []string{j.Subject("journal")}}))
	for range 3 {
		check(j.Append(ctx, nil))
	}
	check(journal.DeleteMsg(ctx, 2))
	if err := j.Follow(ctx, 1, func(seq uint64, _ []byte) bool { return seq < 3 }); err == nil || !strings.Contains(err.Error(), "record 2 is missing") {
		t.Errorf("got %v", err)
	}
}
