package bus

import (
	"context"
	"errors"
	"fmt"
	"regexp"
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

	mutex   sync.Mutex
	objects jetstream.ObjectStore
	// overflows are the objects that hold the oversized journal records read so far.
	overflows map[uint64]string
}

// Open returns a job's handle, without a call to the server. Its streams have so many copies.
func Open(js jetstream.JetStream, id string, copies int) (*Job, error) {
	return &Job{js: js, conn: js.Conn(), id: id, copies: copies, overflows: map[uint64]string{}}, CheckID(id)
}

// Subject returns one of the job's subjects.
func (j *Job) Subject(suffix string) string { return "sanguine." + j.id + "." + suffix }

func (j *Job) journalStream() string { return "sanguine_journal_" + j.id }
func (j *Job) queueStream() string   { return "sanguine_queue_" + j.id }
func (j *Job) bucket() string        { return "sanguine_" + j.id }

func (j *Job) maxPayload() int { return max(headerRoom, int(j.conn.MaxPayload())-headerRoom) }

// Create makes the job's journal, queue and object store.
func (j *Job) Create(ctx context.Context, regions int) error {
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error {
		_, err := j.js.CreateStream(ctx, jetstream.StreamConfig{
			Name: j.journalStream(), Subjects: []string{j.Subject("journal")}, Replicas: j.copies, DenyDelete: true,
		})
		return err
	})
	group.Go(func() error {
		objects, err := j.js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: j.bucket(), Replicas: j.copies})
		j.mutex.Lock()
		defer j.mutex.Unlock()
		j.objects = objects
		return err
	})
	group.Go(func() error { return j.OpenQueue(ctx, regions) })
	return group.Wait()
}

// Remove deletes all that the job has stored.
func (j *Job) Remove(ctx context.Context) error {
	for _, stream := range []string{j.queueStream(), j.journalStream(), "OBJ_" + j.bucket()} {
		if err := j.js.DeleteStream(ctx, stream); err != nil && !errors.Is(err, jetstream.ErrStreamNotFound) {
			return err
		}
	}
	return nil
}

func pause(ctx context.Context, delay time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(delay):
	}
}
