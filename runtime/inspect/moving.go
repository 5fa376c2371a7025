package inspect

import (
	"context"
	"errors"
	"slices"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

// movingTries bounds how often a reader starts again behind a job that trims faster than it reads.
const movingTries = 5

// whileMoving reads a job again if that failed while its leader dropped a snapshot, and with it the journal before the next.
func whileMoving[T any](ctx context.Context, stored Archive, read func() (T, error)) (result T, err error) {
	for range movingTries {
		before, listErr := stored.Snapshots(ctx)
		if listErr != nil {
			return result, listErr
		}
		result, err = read()
		if err == nil || errors.As(err, new(*Mismatch)) {
			break
		}
		// The journal goes a moment before the snapshots do.
		if after, _ := stored.Snapshots(ctx); slices.Equal(before, after) && !errors.Is(err, node.ErrTrimmed) {
			break
		}
	}
	return result, err
}

// trimmedAfter reports whether the journal has lost the record that follows a snapshot. A state's own list of
// snapshots cannot tell: a restart goes back to the first, and an ended job's lacks the checkpoint that followed it.
func (a Archive) trimmedAfter(ctx context.Context, snapshot uint64) bool {
	_, err := a.Source.Record(ctx, snapshot+1)
	return errors.Is(err, node.ErrTrimmed)
}

// journalStart returns the oldest snapshot from which the journal is whole.
func (a Archive) journalStart(ctx context.Context) (uint64, error) {
	seqs, err := a.Snapshots(ctx)
	if err != nil {
		return 0, err
	}
	for len(seqs) > 1 && a.trimmedAfter(ctx, seqs[0]) {
		seqs = seqs[1:]
	}
	return seqs[0], nil
}
