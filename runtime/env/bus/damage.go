package bus

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const (
	damageSuffix = "damage"
	// doubtTime outlasts a stream's leader that was deposed without knowing it, and whose answers are stale.
	doubtTime = 22 * time.Second
	// doubtLapse is how long a sign of damage must stay away to be forgotten.
	doubtLapse = 8 * time.Second
)

var errInDoubt = errors.New("a server may be behind the others")

// doubt is when a sign of damage was seen.
type doubt struct{ first, last time.Time }

// damaged returns an error that is node.ErrDamaged: at once on a single server, and on a cluster if the sign persists.
func (j *Job) damaged(format string, args ...any) error {
	sign := fmt.Sprintf(format, args...)
	if j.bus.Clustered() && !j.persists(sign) {
		return fmt.Errorf("%s: %w", sign, errInDoubt)
	}
	return fmt.Errorf("%s: %w", sign, node.ErrDamaged)
}

func (j *Job) persists(sign string) bool {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	now := time.Now()
	seen := j.doubts[sign]
	if now.Sub(seen.last) > doubtLapse {
		seen.first = now
	}
	seen.last = now
	j.doubts[sign] = seen
	return now.Sub(seen.first) > doubtTime
}

func (j *Job) missingBlock(name string) error { return j.damaged("%s of the graph is missing", name) }

// Examine finds whether a job still has its graph's blocks, a snapshot, and the journal from there on. It reads none of them.
func (j *Job) Examine(ctx context.Context, blocks int) error {
	// Another leader may be at work. The journal is trimmed after a snapshot, and grows before one.
	before, err := j.journalInfo(ctx)
	if err != nil {
		return fmt.Errorf("the journal: %w", err)
	}
	snapshot, err := j.examineObjects(ctx, blocks)
	if err != nil {
		return err
	}
	end, err := j.End(ctx)
	switch state := before.State; {
	case err != nil:
		return err
	case end < snapshot:
		return j.damaged("the journal ends at record %d, before its snapshot", end)
	case state.FirstSeq > snapshot+1:
		return j.damaged("the journal starts at record %d, and the last snapshot is of record %d", state.FirstSeq, snapshot)
	case state.NumDeleted > 0:
		return j.damaged("the journal has lost %d of its records", state.NumDeleted)
	}
	return nil
}

// examineObjects returns the record after which the latest snapshot was taken.
func (j *Job) examineObjects(ctx context.Context, blocks int) (latest uint64, err error) {
	names, err := j.List(ctx, "")
	if err != nil {
		return 0, err
	}
	found := false
	for _, name := range names {
		if seq, err := job.SnapshotSeq(name); err == nil {
			found = true
			latest = max(latest, seq)
		}
	}
	if !found {
		return 0, j.damaged("the snapshots of job %s: there is none", j.id)
	}
	for index := range blocks {
		if _, has := slices.BinarySearch(names, job.BlockName(index)); !has {
			return 0, j.missingBlock(job.BlockName(index))
		}
	}
	return latest, nil
}

// reportDamage tells the job's leaders of an error that is damage. A lost report is made again with the next attempt.
func (j *Job) reportDamage(err error) {
	if errors.Is(err, node.ErrDamaged) {
		_ = j.bus.conn.Publish(j.Subject(damageSuffix), []byte(err.Error()))
	}
}

// OnDamage passes on what any of the job's nodes, in any process, finds damaged, until ctx ends.
func (j *Job) OnDamage(ctx context.Context, found func(what string)) error {
	return j.subscribe(ctx, damageSuffix, func(msg *nats.Msg) { found(string(msg.Data)) })
}

// SeemsDamaged reports whether an error is damage, or will be taken for it if it persists.
func SeemsDamaged(err error) bool {
	return errors.Is(err, node.ErrDamaged) || errors.Is(err, errInDoubt)
}
