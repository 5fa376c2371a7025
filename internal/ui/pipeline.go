package ui

import (
	"context"
	"slices"

	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// pipelineFrame leaves the vertices blank until there is a result, since the steps have graphs of their own.
func (d *drawing) pipelineFrame(ctx context.Context, apps []program.App, status job.Status) (*frame, error) {
	done := status.State == job.Done
	if d.frame != nil && (!done || d.frame.Waiting == 0) {
		return d.frame, nil
	}
	g := d.outcome.Input.Graph
	f := &frame{}
	var texts []string
	if done {
		f.Seq = status.Seq
		f.Round = status.Round
		var err error
		texts, err = d.resultTexts(ctx, apps)
		if err != nil {
			return nil, err
		}
	} else {
		texts = slices.Repeat([]string{"waiting"}, g.NumVertices())
	}
	f.shade(g, texts, func(int, bool) bool { return !done })
	d.frame = f
	return f, nil
}

// resultTexts returns nil if this binary lacks the pipeline.
func (d *drawing) resultTexts(ctx context.Context, apps []program.App) ([]string, error) {
	if d.program == nil {
		return nil, nil
	}
	handle, err := d.engine.Attach(d.stored.Spec, apps...)
	if err != nil {
		return nil, err
	}
	result, err := handle.Result(ctx)
	if err != nil {
		return nil, err
	}
	texts := make([]string, result.Graph().NumVertices())
	err = program.Guard(func() error {
		values := result.Values()
		for v := range texts {
			texts[v] = string(values.Append(nil, v))
		}
		return nil
	})
	return texts, err
}
