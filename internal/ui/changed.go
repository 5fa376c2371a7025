package ui

import (
	"context"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// redrawRest is how many times as long as a changed graph's drawing took passes before the next.
const redrawRest = 20

// changedFrame draws a graph that has been changed. It reads the graph and lays it out anew once more changes have settled.
func (d *drawing) changedFrame(ctx context.Context, apps []program.App, status job.Status) (*frame, error) {
	if d.frame != nil && (d.state.Changes.SettledThrough >= status.Changes.SettledThrough || time.Now().Before(d.next)) {
		return d.frame, nil
	}
	began := time.Now()
	if d.frame != nil {
		d.edition++
		d.layout = nil
		d.outcome = nil
		d.frame = nil
	}
	if err := d.arrange(ctx, apps, status); err != nil || d.outcome == nil {
		return nil, err
	}
	d.frame = shade(d.outcome, job.GlimpseOf(d.state), d.program)
	d.frame.Edition = d.edition
	d.next = time.Now().Add(redrawRest * time.Since(began))
	return d.frame, nil
}
