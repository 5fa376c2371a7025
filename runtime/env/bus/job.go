package bus

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"
)

const (
	// requestTimeout bounds one JetStream call, so that a lost answer is an error and not a hang.
	requestTimeout = 5 * time.Second
	// headerRoom is what a message leaves free, of the server's limit, for its headers.
	headerRoom = 1 << 10
)

// A job's streams are named by these and its id.
const (
	journalPrefix = "sanguine_journal_"
	queuePrefix   = "sanguine_queue_"
	objectsPrefix = "OBJ_sanguine_"
)

// streamPrefixes are in the order of removal. Without its journal, nobody makes a job's queue again.
var streamPrefixes = []string{journalPrefix, objectsPrefix, queuePrefix}

var idPattern = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$`)

// CheckID reports whether text can name a job. Such a name cannot change a subject or a path.
func CheckID(id string) error {
	if !idPattern.MatchString(id) {
		return fmt.Errorf("%q cannot name a job: use up to 64 letters, digits, - and _", id)
	}
	return nil
}

// Job is one job's share of a NATS server or cluster. It is safe for concurrent use.
type Job struct {
	js     jetstream.JetStream
	conn   *nats.Conn
	id     string
	copies int // of each stream

	mutex     sync.Mutex
	objects   jetstream.ObjectStore
	downloads []*download // oldest first
	// overflows are the objects that hold the oversized journal records read so far.
	overflows map[uint64]string
}

// Open returns a job's handle, without a call to the server. Its streams have so many copies.
func Open(js jetstream.JetStream, id string, copies int) (*Job, error) {
	return &Job{js: js, conn: js.Conn(), id: id, copies: copies, overflows: map[uint64]string{}}, CheckID(id)
}

// Subject returns one of the job's subjects.
func (j *Job) Subject(suffix string) string { return "sanguine." + j.id + "." + suffix }

func (j *Job) journalStream() string { return journalPrefix + j.id }
func (j *Job) queueStream() string   { return queuePrefix + j.id }
func (j *Job) bucket() string        { return "sanguine_" + j.id }

func (j *Job) maxPayload() int { return max(headerRoom, int(j.conn.MaxPayload())-headerRoom) }

// Create makes the job's journal, queue and object store.
func (j *Job) Create(ctx context.Context, regions int) error {
	group, ctx := errgroup.WithContext(ctx)
	for _, config := range []jetstream.StreamConfig{
		{Name: j.journalStream(), Subjects: []string{j.Subject("journal")}, Replicas: j.copies, DenyDelete: true},
		j.objectsConfig(),
	} {
		group.Go(func() error {
			_, err := Request(ctx, func(ctx context.Context) (jetstream.Stream, error) { return j.js.CreateStream(ctx, config) })
			return err
		})
	}
	group.Go(func() error { return Retry(ctx, func() error { return j.createQueue(ctx, j.copies, 0, regions) }) })
	return group.Wait()
}

// Remove deletes all that the job has stored.
func (j *Job) Remove(ctx context.Context) error {
	for _, prefix := range streamPrefixes {
		if err := j.deleteStream(ctx, prefix+j.id); err != nil {
			return err
		}
	}
	return nil
}

func (j *Job) deleteStream(ctx context.Context, name string) error {
	_, err := Request(ctx, func(ctx context.Context) (struct{}, error) { return struct{}{}, j.js.DeleteStream(ctx, name) })
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return nil
	}
	return err
}

// StoredIDs returns the sorted ids of the jobs that have a stream, whether or not they were submitted in full.
func StoredIDs(ctx context.Context, js jetstream.JetStream) ([]string, error) {
	return Request(ctx, func(ctx context.Context) (ids []string, _ error) {
		names := js.StreamNames(ctx)
		for name := range names.Name() {
			for _, prefix := range streamPrefixes {
				if id, found := strings.CutPrefix(name, prefix); found && CheckID(id) == nil {
					ids = append(ids, id)
				}
			}
		}
		slices.Sort(ids)
		return slices.Compact(ids), names.Err()
	})
}

func pause(ctx context.Context, delay time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(delay):
	}
}
