package bus

import (
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"
)

// A job's streams are named by these and its id.
const (
	journalPrefix = "sanguine_journal_"
	objectsPrefix = "OBJ_sanguine_"
	feedPrefix    = "sanguine_feed_"  // only jobs that were changed have one
	queuePrefix   = "sanguine_queue_" // only jobs of format 1 have one
)

var streamPrefixes = []string{journalPrefix, objectsPrefix, feedPrefix, queuePrefix}

// smallBlocks is a limit on messages that is never reached. With any such limit, the
// server halves its blocks to 4 MiB, and it holds each in memory whole to read or write it.
const smallBlocks = math.MaxInt64

var idPattern = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$`)

// CheckID reports whether text can name a job. Such a name cannot change a subject or a path.
func CheckID(id string) error {
	if !idPattern.MatchString(id) {
		return fmt.Errorf("%q cannot name a job: use up to 64 letters, digits, - and _", id)
	}
	return nil
}

// OwnerOf returns the id of the job that a stream belongs to.
func OwnerOf(stream string) (id string, found bool) {
	for _, prefix := range streamPrefixes {
		if id, found := strings.CutPrefix(stream, prefix); found && CheckID(id) == nil {
			return id, true
		}
	}
	return "", false
}

// Job is one job's share of a NATS server or cluster. It is safe for concurrent use.
type Job struct {
	bus     *Bus
	id      string
	journal *Stream
	objects *Stream
	own     ownRecords

	mutex sync.Mutex
	// overflows are the objects that hold the oversized journal records read so far.
	overflows map[uint64]string
	doubts    map[string]doubt // by what seems damaged
}

// Job returns a job's handle, without a call to the server.
func (b *Bus) Job(id string) (*Job, error) {
	return &Job{
		bus: b, id: id, journal: b.Stream(journalPrefix + id), objects: b.Stream(objectsPrefix + id),
		own: ownRecords{records: map[string][]byte{}}, overflows: map[uint64]string{}, doubts: map[string]doubt{},
	}, CheckID(id)
}

// Subject returns one of the job's subjects.
func (j *Job) Subject(suffix string) string { return "sanguine." + j.id + "." + suffix }

func (j *Job) subscribe(ctx context.Context, suffix string, take nats.MsgHandler) error {
	return j.bus.Subscribe(ctx, j.Subject(suffix), take)
}

// announcement has the server send on each record once it is stored.
func (j *Job) announcement() *jetstream.RePublish {
	return &jetstream.RePublish{Source: j.Subject(journalSuffix), Destination: j.Subject(storedSuffix), HeadersOnly: j.bus.Private}
}

// Create makes the job's streams. For copies and short, see [Stream.Create].
func (j *Job) Create(ctx context.Context, copies int) (short bool, err error) {
	var shortJournal, shortObjects bool
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() (err error) {
		shortJournal, err = j.journal.Create(ctx, jetstream.StreamConfig{
			Subjects: []string{j.Subject(journalSuffix)}, RePublish: j.announcement(),
			Replicas: copies, MaxMsgsPerSubject: smallBlocks, AllowDirect: true, DenyDelete: true,
		})
		return err
	})
	group.Go(func() (err error) {
		shortObjects, err = j.objects.Create(ctx, jetstream.StreamConfig{
			Subjects: []string{j.chunkPrefix() + ">", j.descriptionPrefix() + ">"},
			Replicas: copies, MaxMsgsPerSubject: smallBlocks, AllowDirect: true, AllowRollup: true,
		})
		return err
	})
	err = group.Wait()
	return shortJournal || shortObjects, err
}

// Upgrade gives the job's streams the settings that Create would give them here, and drops a queue of format 1.
func (j *Job) Upgrade(ctx context.Context) error {
	info, err := j.journalInfo(ctx)
	if err != nil || info.Config.RePublish != nil && *info.Config.RePublish == *j.announcement() {
		return err
	}
	if err := j.bus.Stream(queuePrefix + j.id).Delete(ctx); err != nil {
		return err
	}
	err = j.objects.update(ctx, func(info *jetstream.StreamInfo) bool {
		info.Config.AllowDirect = true
		return true
	})
	if err != nil {
		return err
	}
	return j.journal.update(ctx, func(info *jetstream.StreamInfo) bool { // last, since it marks the upgrade as done
		info.Config.AllowDirect = true
		info.Config.RePublish = j.announcement()
		return true
	})
}

// Remove deletes all that the job has stored.
func (j *Job) Remove(ctx context.Context) error {
	for _, prefix := range streamPrefixes {
		stream := j.bus.Stream(prefix + j.id)
		if err := Retry(ctx, func() error { return stream.Delete(ctx) }); err != nil {
			return err
		}
	}
	return nil
}

// StoredIDs returns the sorted ids of the jobs that have a stream, whether or not they were submitted in full.
func (b *Bus) StoredIDs(ctx context.Context) ([]string, error) {
	names, err := b.streamNames(ctx)
	var ids []string
	for _, name := range names {
		if id, found := OwnerOf(name); found {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids), err
}

func (b *Bus) streamNames(ctx context.Context, which ...jetstream.StreamListOpt) ([]string, error) {
	list := func(ctx context.Context) (names []string, _ error) {
		lister := b.js.StreamNames(ctx, which...)
		for name := range lister.Name() {
			names = append(names, name)
		}
		return names, lister.Err()
	}
	return Request(ctx, func(ctx context.Context) ([]string, error) { return call(ctx, b, requestTimeout, list) })
}
