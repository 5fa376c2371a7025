package inspect

import (
	"context"
	"errors"
	"fmt"
	"math"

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
	if err == nil && (state.Changes.Taken == 0 && state.Vertices() != a.Spec.Graph.Vertices || state.Cells.Formats != a.Spec.CellFormats()) {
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

// Graph loads the job's graph.
func (a Archive) Graph(ctx context.Context) (*blocks.Graph, error) {
	stored := a.Spec.Graph
	all := make([]*blocks.Block, len(stored.Blocks))
	for index := range all {
		data, err := a.Source.Load(ctx, job.BlockName(index))
		if err == nil {
			all[index], err = blocks.DecodeAt(data, stored.Blocks, index, stored.Vertices)
		}
		if err != nil {
			return nil, fmt.Errorf("block %d of job %s: %w", index, a.Spec.ID, err)
		}
	}
	directory := blocks.NewDirectory(stored.Blocks, stored.Vertices)
	return blocks.NewGraph(directory, math.MaxInt, func(index int) *blocks.Block { return all[index] }), nil
}

// Outcome pairs a state with the job's graph, rebuilt from its blocks.
func (a Archive) Outcome(ctx context.Context, state *certifier.State) (*program.Outcome, error) {
	stored, err := a.Graph(ctx)
	if err != nil {
		return nil, err
	}
	return program.OutcomeOf(a.Spec, stored, state)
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
			failure = record.Decode(data, a.Spec.Graph.Vertices)
			if failure == nil {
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
