package ui

import (
	"context"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// values returns the latest that can be had cheaply.
func (d *drawing) values(ctx context.Context, status job.Status) (*job.Glimpse, error) {
	if status.State == job.Running && status.Leader != "" {
		glimpse, err := d.engine.Glimpse(ctx, d.stored.Spec.ID)
		if err == nil && len(glimpse.Values) == d.state.Vertices() {
			d.rest()
			return glimpse, nil
		}
	}
	if err := d.advance(ctx, status); err != nil {
		return nil, err
	}
	return job.GlimpseOf(d.state), nil
}

// rest puts the next frame off, by more for a larger graph.
func (d *drawing) rest() {
	d.next = time.Now().Add(max(frameInterval, time.Duration(d.state.Vertices())*time.Second/shadedVertices))
}

// advance brings the state up to a status, or as near as the budget allows.
func (d *drawing) advance(ctx context.Context, status job.Status) error {
	updatesBehind := func() float64 {
		return float64(status.Committed+status.Aborted) - float64(d.state.Counts.Committed+d.state.Counts.Aborted)
	}
	budget := replayedUpdates * min(time.Since(d.advanced), snapshotInterval).Seconds()
	d.advanced = time.Now()
	d.rest()
	if d.state.Seq >= status.Seq || updatesBehind() <= budget && d.replay(ctx, status.Seq) == nil {
		return nil
	}
	// The job is too fast to follow, or its journal was trimmed: jump to its latest snapshot.
	if slow := d.advanced.Add(snapshotInterval); slow.After(d.next) {
		d.next = slow
	}
	seqs, err := d.stored.Snapshots(ctx)
	if err != nil {
		return err
	}
	if latest := seqs[len(seqs)-1]; latest > d.state.Seq {
		state, err := d.stored.Snapshot(ctx, latest)
		if err != nil {
			return err
		}
		d.state = state
	}
	if d.state.Seq < status.Seq && (status.State != job.Running || updatesBehind() <= budget) {
		return d.replay(ctx, status.Seq)
	}
	return nil
}

func (d *drawing) replay(ctx context.Context, through uint64) error {
	var record certifier.Record
	return d.stored.Source.Follow(ctx, d.state.Seq+1, func(seq uint64, data []byte) bool {
		if record.Decode(data, d.stored.Spec.Graph.Vertices) != nil {
			d.state.Discard(seq)
		} else {
			d.state.Judge(seq, &record)
		}
		return seq < through
	})
}
