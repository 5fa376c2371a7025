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
	"github.com/sanguine-graph/sanguine/runtime/job"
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
	j := must(New(must(jetstream.New(conn))).Job("j"))
	must(j.Create(t.Context(), 0))
	return j
}

func TestAnObjectIsStoredWholeOrNotAtAll(t *testing.T) {
	j := newJob(t)
	ctx := t.Context()
	for _, data := range [][]byte{{}, []byte("old"), bytes.Repeat([]byte("new"), testPayload)} {
		check(j.Save(ctx, "a", data))
		if !bytes.Equal(must(j.Load(ctx, "a")), data) {
			t.Errorf("%d bytes came back changed", len(data))
		}
	}
	if err := j.Save(ctx, "b", make([]byte, testDisk)); err == nil || passing(err) {
		t.Errorf("a full disk gave %v", err)
	}
	if names := must(j.List(ctx, "")); !slices.Equal(names, []string{"a"}) {
		t.Errorf("listed %v", names)
	}
	check(j.Delete(ctx, "a"))
	if left := must(j.objects.Info(ctx)).State.Msgs; left > 0 {
		t.Errorf("%d messages are left", left)
	}
}

func TestAReaderGivesEveryRecordAndStopsAtTheEnd(t *testing.T) {
	j := newJob(t)
	ctx := t.Context()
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

// bareJournal replaces the journal with one that announces nothing, and lets a record be deleted.
func bareJournal(t *testing.T, j *Job) jetstream.Stream {
	check(j.journal.Delete(t.Context()))
	return must(j.bus.js.CreateStream(t.Context(), jetstream.StreamConfig{Name: j.journal.name, Subjects: []string{j.Subject(journalSuffix)}}))
}

func TestFollowFetchesWhatWasNotAnnounced(t *testing.T) {
	j := newJob(t)
	ctx := t.Context()
	bareJournal(t, j)
	check(j.Append(ctx, []byte("1")))
	var read string
	check(j.Follow(ctx, 1, func(seq uint64, record []byte) bool {
		read += string(record)
		switch seq {
		case 1: // found by asking
			check(j.Append(ctx, []byte("2")))
		case 2: // found by the gap before the next
			check(j.Append(ctx, []byte("3")))
			check(j.Upgrade(ctx))
			check(j.Append(ctx, []byte("4")))
		}
		return seq < 4
	}))
	if read != "1234" {
		t.Errorf("read %q", read)
	}
}

func wantDamage(t *testing.T, err error, what string) {
	t.Helper()
	if !errors.Is(err, node.ErrDamaged) || !strings.Contains(err.Error(), what) {
		t.Errorf("got %v, want damage: %s", err, what)
	}
}

func TestAMissingRecordIsDamage(t *testing.T) {
	j := newJob(t)
	ctx := t.Context()
	journal := bareJournal(t, j)
	for range 3 {
		check(j.Append(ctx, nil))
	}
	check(journal.DeleteMsg(ctx, 2))
	check(j.Save(ctx, job.SnapshotName(0), nil))
	wantDamage(t, j.Follow(ctx, 1, func(seq uint64, _ []byte) bool { return seq < 3 }), "record 2 is missing")
	wantDamage(t, j.Examine(ctx, 0), "lost 1 of its records")
}

func TestExamineNamesWhatIsMissing(t *testing.T) {
	j := newJob(t)
	ctx := t.Context()
	wantDamage(t, j.Examine(ctx, 1), "snapshots")
	check(j.Save(ctx, job.SnapshotName(1), nil))
	wantDamage(t, j.Examine(ctx, 1), "block-0 of the graph is missing")
	check(j.Save(ctx, job.BlockName(0), nil))
	wantDamage(t, j.Examine(ctx, 1), "ends at record 0")
	check(j.Append(ctx, nil))
	check(j.Examine(ctx, 1))
	check(j.Append(ctx, nil))
	check(j.trim(ctx, 2))
	wantDamage(t, j.Examine(ctx, 1), "starts at record 3")
}

func TestANodeReportsAnObjectThatIsCutShort(t *testing.T) {
	j := newJob(t)
	ctx := t.Context()
	check(j.Save(ctx, "a", make([]byte, 2*testPayload)))
	check(must(j.objects.open(ctx)).DeleteMsg(ctx, 2))
	reported := make(chan string)
	check(j.OnDamage(ctx, func(what string) { reported <- what }))
	loaded := make(chan error)
	startLoop(t, j, node.Worker, 1).Load("a", func(_ []byte, err error) { loaded <- err })
	wantDamage(t, <-loaded, <-reported)
	if _, err := j.Load(ctx, job.SnapshotName(7)); err == nil || errors.Is(err, node.ErrDamaged) {
		t.Errorf("a snapshot that may have been dropped gave %v", err)
	}
}

func TestObjectsOfFormat1AreRead(t *testing.T) {
	j := newJob(t)
	ctx := t.Context()
	data := bytes.Repeat([]byte("old"), testPayload)
	meta := jetstream.ObjectMeta{Name: "a", Opts: &jetstream.ObjectMetaOptions{ChunkSize: testPayload / 2}}
	must(must(j.bus.js.ObjectStore(ctx, "sanguine_j")).Put(ctx, meta, bytes.NewReader(data)))
	if !bytes.Equal(must(j.Load(ctx, "a")), data) {
		t.Error("it came back changed")
	}
}

func TestTheWindowFollowsTheLink(t *testing.T) {
	w := window{size: chunkSize}
	pass := func(size int, took time.Duration) {
		load, _ := w.enter(size)
		w.leave(size, load, took, true)
	}
	for range 1000 {
		pass(1000, time.Millisecond)
	}
	if w.holds(2 * chunkSize) {
		t.Error("small messages widened it")
	}
	pass(chunkSize, time.Millisecond)
	if !w.holds(2 * chunkSize) {
		t.Error("a quick chunk did not widen it")
	}
	for range 3 {
		pass(chunkSize, 2*time.Second)
	}
	if w.holds(2 * chunkSize) {
		t.Error("slow chunks did not narrow it")
	}
}

func TestAReservationGrowsAsFarAsTheAccountAllows(t *testing.T) {
	j := newJob(t)
	ctx := t.Context()
	check(j.journal.update(ctx, func(info *jetstream.StreamInfo) bool {
		info.Config.MaxBytes = testPayload
		return true
	}))
	stored := 0
	var err error
	for ; err == nil; stored += testPayload / 2 {
		err = j.Append(ctx, make([]byte, testPayload/2))
	}
	if first := must(j.journal.Info(ctx)).State.FirstSeq; stored < testDisk*3/4 || first != 1 || passing(err) {
		t.Errorf("%d bytes from record %d on, and then: %v", stored, first, err)
	}
}

func TestAPrivateBusFollowsItsOwnRecordsAndOthers(t *testing.T) {
	j := newJob(t)
	ctx := t.Context()
	j.bus.Private = true
	check(j.Upgrade(ctx))
	records := []string{"there already", "own", strings.Repeat("large", testPayload), "another's", "", "last"}
	check(j.Append(ctx, []byte(records[0])))
	var read []string
	check(j.Follow(ctx, 1, func(_ uint64, record []byte) bool {
		read = append(read, string(record))
		if len(read) == len(records) {
			return false
		}
		next := records[len(read)]
		appender := j
		if next == "another's" {
			appender = must(j.bus.Job(j.id))
		}
		check(appender.Append(ctx, []byte(next)))
		return true
	}))
	if !slices.Equal(read, records) {
		t.Errorf("read %.20q", read)
	}
	j.bus.Private = false // as when its folder is served
	check(j.Upgrade(ctx))
	if must(j.journal.Info(ctx)).Config.RePublish.HeadersOnly {
		t.Error("a fleet would have to fetch every record")
	}
}
