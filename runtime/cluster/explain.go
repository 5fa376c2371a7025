package cluster

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job/pipeline"
)

// Explain explains a job, running or ended. A pipeline's steps are told in order, as one job.
func (c *Cluster) Explain(ctx context.Context, entry *Entry, options inspect.ExplainOptions) (*inspect.Explanation, error) {
	if !entry.Spec.IsPipeline() {
		stored, err := c.Archive(entry.Spec)
		if err != nil {
			return nil, err
		}
		return inspect.Explain(ctx, stored, options)
	}
	steps, err := c.Steps(ctx, entry.Spec)
	if err != nil {
		return nil, err
	}
	whole := &inspect.Explanation{
		Version: explanationVersion, Job: entry.Spec.ID, Mode: entry.Spec.Settings.Mode,
		Contended: []inspect.Contention{}, Aborts: []inspect.Event{}, Violations: []inspect.Event{}, Recoveries: []inspect.RecoveryEvent{},
	}
	named := options.Vertex == ""
	for i, step := range steps {
		part, err := c.Explain(ctx, step, options)
		if errors.Is(err, inspect.ErrNoVertex) { // each step has a graph of its own
			continue
		}
		if err != nil {
			return nil, err
		}
		named = true
		addStep(whole, part, "in "+pipeline.Title(i+1, step.Spec.StepName()), options.Limit)
	}
	if !named {
		if err := c.checkInputVertex(ctx, entry, options.Vertex); err != nil {
			return nil, err
		}
	}
	whole.Contended = mostContended(whole.Contended, options.Limit)
	slices.SortStableFunc(whole.ContendedTotals, func(a, b inspect.TotalContention) int { return cmp.Compare(b.Aborts, a.Aborts) })
	whole.ContendedTotals = whole.ContendedTotals[:min(options.Limit, len(whole.ContendedTotals))]
	whole.Status, err = c.pipelineStatus(ctx, entry)
	return whole, err
}

func (c *Cluster) checkInputVertex(ctx context.Context, entry *Entry, name string) error {
	input, err := c.PipelineInput(ctx, entry.Spec)
	if err != nil {
		return err
	}
	if _, found := input.Graph.Index(name); !found {
		return inspect.NoVertex(entry.Spec.ID, name)
	}
	return nil
}

// explanationVersion is that of a single job's explanation, whose form a pipeline's has.
const explanationVersion = 1

func addStep(whole, part *inspect.Explanation, where string, limit int) {
	addEvents := func(events *[]inspect.Event, more *int, added []inspect.Event) {
		for _, event := range added {
			if len(*events) == limit {
				*more++
				continue
			}
			event.Story = where + ", " + event.Story
			*events = append(*events, event)
		}
	}
	whole.MoreAborts += part.MoreAborts
	whole.MoreViolations += part.MoreViolations
	addEvents(&whole.Aborts, &whole.MoreAborts, part.Aborts)
	addEvents(&whole.Violations, &whole.MoreViolations, part.Violations)
	for _, recovery := range part.Recoveries {
		recovery.Story = where + ", " + recovery.Story
		whole.Recoveries = append(whole.Recoveries, recovery)
	}
	whole.Contended = append(whole.Contended, part.Contended...)
	for _, total := range part.ContendedTotals { // each step has totals of its own
		total.Total += " " + where
		whole.ContendedTotals = append(whole.ContendedTotals, total)
	}
}

// mostContended adds up the steps' lists by name, which a derived graph's vertices keep.
func mostContended(lists []inspect.Contention, limit int) []inspect.Contention {
	byName := map[string]inspect.Contention{}
	for _, c := range lists {
		before := byName[c.Vertex]
		c.Degree = max(c.Degree, before.Degree)
		c.Aborts += before.Aborts
		c.LostLocks += before.LostLocks
		byName[c.Vertex] = c
	}
	ranked := slices.AppendSeq(lists[:0], maps.Values(byName))
	slices.SortFunc(ranked, func(a, b inspect.Contention) int {
		return cmp.Or(cmp.Compare(b.Aborts+b.LostLocks, a.Aborts+a.LostLocks), cmp.Compare(a.Vertex, b.Vertex))
	})
	return ranked[:min(limit, len(ranked))]
}
