package command

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
)

// whileServed makes a job live, and runs work on it. With a data folder, the job's nodes run in this process meanwhile.
func (t *tool) whileServed(ctx context.Context, engine *cluster.Cluster, entry *cluster.Entry, where *whereFlags, work func(context.Context, *cluster.Changer) error) error {
	changer, err := engine.Changer(entry.Spec.ID, nil)
	if err != nil {
		return err
	}
	serve := t.noteWaits
	if !where.remote() {
		handle, err := engine.Attach(entry.Spec, t.apps...)
		if err != nil {
			return usage(err)
		}
		serve = func(ctx context.Context, _ *cluster.Cluster, _ string) error {
			_, err := handle.Drive(ctx, t.waitNotes().show)
			return err
		}
		engine.IdleTime = math.MaxInt64
	}
	if err := changer.Wake(ctx); errors.Is(err, cluster.ErrUnchangeable) {
		return usage(err)
	} else if err != nil {
		return err
	}

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	served := make(chan error, 1)
	go func() {
		err := serve(ctx, engine, entry.Spec.ID)
		if err != nil {
			cancel(err)
		}
		served <- err
	}()
	err = work(ctx, changer)
	if where.remote() {
		cancel(nil)
		<-served //nolint:errcheck // any failure of its own is already the work's cause
		return err
	}
	engine.Retire()
	return cmp.Or(err, <-served)
}

// noteWaits tells what a fleet's job lacks, such as a worker, until ctx ends.
func (t *tool) noteWaits(ctx context.Context, engine *cluster.Cluster, id string) error {
	watch, err := engine.Watch(id)
	if err != nil {
		return err
	}
	defer watch.Close()
	for notes := t.waitNotes(); ; {
		status, err := watch.Next(ctx)
		if err != nil {
			return err
		}
		notes.show(status)
	}
}

// waitNotes shows no bar, which would come between the values.
func (t *tool) waitNotes() *progress { return &progress{tool: t} }
