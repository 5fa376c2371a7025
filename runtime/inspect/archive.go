package inspect

import (
	"context"
	"errors"
	"fmt"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// Source is where a job is stored.
type Source interface {
	List(ctx context.Context, prefix string) ([]string, error)
	Load(ctx context.Context, name string) ([]byte, error)
	Record(ctx context.Context, seq uint64) ([]byte, error)
	// End returns the sequence number of the journal's last record.
	End(ctx context.Context) (uint64, error)
	// Follow gives the journal's records in order, until each returns false.
	Follow(ctx context.Context, from uint64, each func(seq uint64, record []byte) bool) error
}

// Archive is one job's stored data.
type Archive struct {
	Spec   *job.Spec
	Source Source
}

// Snapshots returns the sequence numbers of the job's snapshots, oldest first. There is at least one.
func (a Archive) Snapshots(ctx context.Context) ([]uint64, error) {
	names, err := a.Source.List(ctx, job.SnapshotPrefix)
	if err == nil && len(names) == 0 {
		err = errors.New("there is none")
	}
	seqs := make([]uint64, len(names))
	for i := 0; i < len(names) && err == nil; i++ {
		seqs[i], err = job.SnapshotSeq(names[i])
	}
	if err != nil {
		return nil, fmt.Errorf("the snapshots of job %s: %w", a.Spec.ID, err)
	}
	return seqs, nil
}

// Snapshot returns the state after a record.
func (a Archive) Snapshot(ctx context.Context, seq uint64) (state *certifier.State, err error) {
	data, err := a.Source.Load(ctx, job.SnapshotName(seq))
	if err == nil {
		state, err = certifier.Restore(data)
	}
	if err == nil && (state.Cells.Len() != a.Spec.Slots || state.Cells.Width() != a.Spec.Width) {
		err = errors.New("it is of another job")
	}
	if err != nil {
		return nil, fmt.Errorf("snapshot %d of job %s: %w", seq, a.Spec.ID, err)
	}
	return state, nil
}

// Latest returns the latest snapshot.
func (a Archive) Latest(ctx context.Context) (*certifier.State, error) {
	seqs, err := a.Snapshots(ctx)
	if err != nil {
		return nil, err
	}
	return a.Snapshot(ctx, seqs[len(seqs)-1])
}

// Final returns the state of a job that is done.
func (a Archive) Final(ctx context.Context) (*certifier.State, error) {
	state, err := a.Latest(ctx)
	switch {
	case err != nil:
		return nil, err
	case state.Phase == certifier.Failed:
		return nil, fmt.Errorf("job %s failed: %s", a.Spec.ID, state.Failure)
	case state.Phase != certifier.Done:
		return nil, fmt.Errorf("job %s has not finished", a.Spec.ID)
	}
	return state, nil
}

// Graph is all of a job's blocks. It implements program.Graph.
type Graph struct {
	starts []uint32
	blocks []*blocks.Block
}

// Block returns the block that holds a position.
func (g *Graph) Block(position uint32) *blocks.Block {
	return g.blocks[blocks.IndexOf(g.starts, position)]
}

// Name returns the name of the vertex at a position.
func (g *Graph) Name(position uint32) string { return g.Block(position).Name(position) }

// Graph loads the job's graph.
func (a Archive) Graph(ctx context.Context) (*Graph, error) {
	stored := a.Spec.Graph
	g := &Graph{starts: stored.Blocks, blocks: make([]*blocks.Block, len(stored.Blocks))}
	for index := range g.blocks {
		data, err := a.Source.Load(ctx, job.BlockName(index))
		if err == nil {
			g.blocks[index], err = blocks.DecodeAt(data, stored.Blocks, index, stored.Vertices)
		}
		if err != nil {
			return nil, fmt.Errorf("block %d of job %s: %w", index, a.Spec.ID, err)
		}
	}
	return g, nil
}

// Outcome pairs a state with the job's graph, rebuilt from its blocks.
func (a Archive) Outcome(ctx context.Context, state *certifier.State) (*program.Outcome, error) {
	stored, err := a.Graph(ctx)
	if err != nil {
		return nil, err
	}
	g, layout, inputs, err := blocks.Join(stored.blocks, a.Spec.Graph.Directed)
	if err != nil {
		return nil, fmt.Errorf("job %s: %w", a.Spec.ID, err)
	}
	return &program.Outcome{
		Input:  program.Input{Name: a.Spec.Graph.Name, Graph: g, Values: inputs, Seed: a.Spec.Settings.Seed},
		Layout: layout, Cells: state.Cells, Totals: state.Totals, Rounds: state.Round,
	}, nil
}

// Judged gives each record that has one of the verdicts, which are in journal order, until each fails.
func (a Archive) Judged(ctx context.Context, verdicts []certifier.Verdict, each func(certifier.Verdict, *certifier.Record) error) error {
	if len(verdicts) == 0 {
		return nil
	}
	var record certifier.Record
	var failure error
	err := a.Source.Follow(ctx, verdicts[0].Seq, func(seq uint64, data []byte) bool {
		if seq == verdicts[0].Seq {
			if failure = record.Decode(data); failure == nil {
				failure = each(verdicts[0], &record)
			}
			verdicts = verdicts[1:]
		}
		return failure == nil && len(verdicts) > 0
	})
	if err != nil {
		return fmt.Errorf("the journal of job %s: %w", a.Spec.ID, err)
	}
	return failure
}

// Current returns the state after the journal's last record, whether or not the job has ended.
func (a Archive) Current(ctx context.Context) (*certifier.State, error) {
	state, err := a.Latest(ctx)
	if err != nil || state.Ended() {
		return state, err
	}
	end, err := a.Source.End(ctx)
	if err != nil || end <= state.Seq {
		return state, err
	}
	var record certifier.Record
	return state, a.Source.Follow(ctx, state.Seq+1, func(seq uint64, data []byte) bool {
		if record.Decode(data) != nil {
			state.Discard(seq)
		} else {
			state.Judge(seq, &record)
		}
		return seq < end
	})
}
