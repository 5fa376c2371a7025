package inspect

import (
	"context"
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// Verified says what a replay covered.
type Verified struct {
	After, Through uint64 // the span of the journal; After is zero when it covers the job from its start
	Updates        int
	Ended          bool // Through is the job's end
}

// Mismatch is the first point at which a run differs from its serial replay.
type Mismatch struct {
	Where string
	What  string
}

func (m *Mismatch) Error() string { return m.Where + ": " + m.What }

// Verify checks a job's start, and its updates from its oldest kept snapshot to its latest,
// or to the journal's end if it has been changed.
func Verify(ctx context.Context, stored Archive, p program.Program) (Verified, error) {
	return whileMoving(ctx, stored, func() (Verified, error) { return verify(ctx, stored, p) })
}

func verify(ctx context.Context, stored Archive, p program.Program) (Verified, error) {
	first, last, err := span(ctx, stored)
	if err != nil {
		return Verified{}, err
	}
	graph, err := stored.Graph(ctx)
	if err != nil {
		return Verified{}, err
	}
	report := Verified{After: first.Seq, Through: last.Seq, Ended: last.Ended()}
	if err := checkStart(ctx, stored, graph, p); err != nil {
		return report, err
	}
	s := newSerial(stored.Spec, graph, p, first)
	verdicts := slices.DeleteFunc(last.History, func(v certifier.Verdict) bool { return v.Seq <= first.Seq })
	after := first.Seq
	if !last.Changes.Any() && len(verdicts) > 0 {
		after = verdicts[0].Seq - 1 // a job that was restarted may have lost the journal before
	}
	err = s.replayAll(ctx, stored, after, verdicts)
	report.Updates = s.updates
	if err != nil {
		return report, err
	}
	return report, s.compareState(last)
}

// checkStart runs Init and Starts again, and holds the first snapshot to their answers.
func checkStart(ctx context.Context, stored Archive, graph *blocks.Graph, p program.Program) error {
	const where = "the start"
	first, err := stored.Snapshot(ctx, 0)
	if err != nil {
		return err
	}
	s := newSerial(stored.Spec, graph, p, first)
	input, err := program.Join(s.spec, s.graph)
	if err != nil {
		return err
	}
	values, active, err := plan.StartCells(s.spec, s.program, input.Input, input.Layout)
	if err != nil {
		return &Mismatch{where, "the program no longer starts: " + err.Error()}
	}
	if err := s.compareCells(where, first.Cells, values.Publish(0)); err != nil {
		return err
	}
	if first.Rules.Stabilizing && active.Len() == 0 {
		active.Fill()
	}
	for vertex := range uint32(first.Vertices()) {
		if ran, starts := first.Pending.Has(vertex), active.Has(vertex); ran != starts {
			return &Mismatch{where, fmt.Sprintf("Starts gave %t for %s, and in the serial run gives %t", ran, s.cellName(vertex), starts)}
		}
	}
	return nil
}

// span loads the two ends of the longest stretch whose journal and verdicts are kept.
func span(ctx context.Context, stored Archive) (first, last *certifier.State, err error) {
	seqs, err := stored.Snapshots(ctx)
	if err != nil {
		return nil, nil, err
	}
	if last, err = stored.Snapshot(ctx, seqs[len(seqs)-1]); err != nil {
		return nil, nil, err
	}
	// A job that takes changes has no last snapshot.
	current, err := stored.Current(ctx)
	if err != nil {
		return nil, nil, err
	}
	if current.Changes.Any() {
		last = current
	}
	kept := append(slices.Clone(last.Checkpoints), last.Seq)
	if !last.Ended() && len(last.Checkpoints) == certifier.KeptSnapshots {
		kept = kept[1:] // the latest snapshot has pushed the oldest out, or is about to
	}
	// Changes that still waited may have been trimmed, though a restart went back before them.
	for len(kept) > 1 && last.Changes.Any() && stored.trimmedAfter(ctx, kept[0]) {
		kept = kept[1:]
	}
	at := slices.IndexFunc(kept, func(seq uint64) bool { return slices.Contains(seqs, seq) })
	if at < 0 {
		return nil, nil, fmt.Errorf("snapshot %d of job %s is misnamed", last.Seq, stored.Spec.ID)
	}
	first, err = stored.Snapshot(ctx, kept[at])
	return first, last, err
}
