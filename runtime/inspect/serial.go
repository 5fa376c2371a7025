package inspect

import (
	"bytes"
	"fmt"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// serial is the job as one thread would run it.
type serial struct {
	spec        *job.Spec
	watchedSpec *job.Spec // since an edit refuses to remove what a predicate names
	stored      *blocks.Graph
	graph       *blocks.Graph // with the changes so far
	program     program.Program
	updates     int

	cells    *cells.View
	deferred *cells.Draft      // with a synchronous round's writes
	versions map[uint32]uint64 // of the cells that this round has written
	schedule *schedule
	gathered []byte // this round's contributions
	merged   int    // their size when they were last merged
	failure  string

	changes certifier.Changes // only its queue

	seq uint64
	out certifier.Updates // of the replay
}

func newSerial(spec *job.Spec, graph *blocks.Graph, p program.Program, start *certifier.State) *serial {
	unwatched := *spec
	unwatched.Watched = nil // texts for predicates are no part of the result
	s := &serial{
		spec: &unwatched, watchedSpec: spec, stored: graph, graph: graph.Changed(cells.NewDraft(start.Cells)), program: p,
		cells: start.Cells, deferred: cells.NewDraft(start.Cells), changes: start.Changes,
		versions: map[uint32]uint64{}, schedule: newSchedule(start), gathered: start.Contributions, failure: start.Failure,
	}
	for cell, value := range start.Unpublished {
		s.deferred.Set(cell, value)
	}
	return s
}

func (s *serial) newFrame() *program.Frame {
	s.out.Reset()
	return &program.Frame{
		Spec: s.spec, Graph: s.graph, Cells: cells.NewDraft(s.cells), Phase: s.schedule.phase, Round: s.schedule.round, Out: &s.out,
	}
}

func (s *serial) publish(draft *cells.Draft) {
	s.cells = draft.Publish(s.seq)
	s.deferred = cells.NewDraft(s.cells)
}

// replay takes one record that the run judged, and runs again the updates that it committed.
func (s *serial) replay(verdict certifier.Verdict, record *certifier.Record) (err error) {
	s.seq = verdict.Seq
	for _, vertex := range record.Vertices {
		if int(vertex) >= s.cells.Lens[cells.Values] {
			return &Mismatch{fmt.Sprintf("record %d", s.seq), "it updates a vertex that the graph does not have"}
		}
	}
	switch {
	case record.Kind == certifier.KindClose:
		return s.replayClose(record)
	case record.Kind == certifier.KindEdit:
		return s.replayEdit(record)
	case record.Kind == certifier.KindBarrier:
		return s.replayBarrier(record)
	case !s.spec.Synchronous:
		err = s.replayEach(verdict.Aborts, record)
	case len(verdict.Aborts) == 0 && len(record.Vertices) > 0:
		err = s.replayWhole(record)
	}
	if err == nil && s.failure == "" && s.schedule.left == 0 {
		s.endRound()
	}
	return err
}

func (s *serial) endRound() {
	s.publish(s.deferred)
	clear(s.versions)
	if !s.schedule.rules.Closing {
		s.schedule.advance(false)
	}
}

func (s *serial) mismatch(record *certifier.Record, vertex uint32, what string) error {
	const where = "the update of vertex %q (round %d, task %s, journal record %d)"
	return &Mismatch{fmt.Sprintf(where, s.graph.Name(vertex), s.schedule.round, record.Task, s.seq), what}
}

const notDue = "it committed, though the vertex was not due, or had been updated already in this round"

func (s *serial) replayEach(aborts []certifier.Abort, record *certifier.Record) error {
	frame := s.newFrame()
	updater := frame.Begin(s.program)
	for index, vertex := range record.Vertices {
		if len(aborts) > 0 && aborts[0].Update == index {
			aborts = aborts[1:]
			continue
		}
		if !s.schedule.run(vertex) {
			return s.mismatch(record, vertex, notDue)
		}
		s.out.Reset()
		frame.RunOne(updater, vertex, index)
		s.updates++
		if what := s.compareUpdate(record, index); what != "" {
			return s.mismatch(record, vertex, what)
		}
		if s.out.Failure != "" {
			s.failure = s.out.Failure
			return nil
		}
		for i, cell := range s.out.Writes.Cells {
			s.versions[cell] = s.seq
			s.noteWrite(cell, s.out.Writes.Value(i))
		}
		s.takeEffects()
	}
	s.publish(frame.Cells)
	return nil
}

// noteWrite keeps the account by which a job without locks ends.
func (s *serial) noteWrite(cell uint32, value []byte) {
	if s.schedule.rules.Stabilizing && !bytes.Equal(value, s.deferred.Value(cell)) {
		s.schedule.changed = true
	}
}

func (s *serial) takeEffects() {
	const pileBytes = 4 << 20
	for i, vertex := range s.out.Signals {
		s.schedule.signal(vertex, s.out.Priority(i))
	}
	s.gathered = append(s.gathered, s.out.Contributions...)
	if len(s.gathered) < 2*s.merged+pileBytes {
		return
	}
	if merged, err := s.program.Merge(s.gathered); err == nil { // otherwise the round's end tells the error
		s.gathered = merged
	}
	s.merged = len(s.gathered)
}

// exactly paces a replay to the number of updates that the run made.
type exactly int

func (n exactly) Enough(updates int) bool { return updates >= int(n) }
func (exactly) Doomed(uint32) bool        { return false }

func (s *serial) replayWhole(record *certifier.Record) error {
	for _, vertex := range record.Vertices {
		if !s.schedule.run(vertex) {
			return s.mismatch(record, vertex, notDue)
		}
	}
	updates := len(record.Vertices) + record.RanOn
	_ = s.newFrame().Run(s.program, record.Vertices, exactly(updates)) // it has every page, so nothing abandons it
	s.updates += updates
	if vertex, what := s.compareWhole(record); what != "" {
		return s.mismatch(record, vertex, what)
	}
	s.failure = s.out.Failure
	if s.failure != "" {
		return nil
	}
	for i, cell := range s.out.Writes.Cells {
		s.noteWrite(cell, s.out.Writes.Value(i))
		s.deferred.Set(cell, s.out.Writes.Value(i))
	}
	s.takeEffects()
	return nil
}

func (s *serial) replayBarrier(record *certifier.Record) error {
	where := fmt.Sprintf("the end of phase %d (journal record %d)", s.schedule.phase, s.seq)
	if !s.schedule.quiet {
		return &Mismatch{where, "the job was not quiet"}
	}
	frame := s.newFrame()
	_ = frame.RunBarrier(s.program) // it has every page, so nothing abandons it
	if _, what := s.compareWhole(record); what != "" {
		return &Mismatch{where, what}
	}
	s.failure = s.out.Failure
	if s.failure == "" {
		s.publish(frame.Cells)
		s.takeEffects()
		s.schedule.nextPhase()
	}
	return nil
}

func (s *serial) replayClose(record *certifier.Record) error {
	where := fmt.Sprintf("the end of round %d (journal record %d)", s.schedule.round, s.seq)
	if s.schedule.left > 0 {
		return &Mismatch{where, fmt.Sprintf("%d vertices were still due", s.schedule.left)}
	}
	totals, stop, err := s.program.Close(s.schedule.round, s.gathered)
	if !bytes.Equal(totals, record.Totals) || stop != record.Stop || (err != nil) != (record.Failure != "") {
		return &Mismatch{where, "its totals or its stop condition differ from the serial run's"}
	}
	if err != nil {
		s.failure = err.Error()
		return nil
	}
	s.deferred.Set(cells.Aggregates.At(0), totals)
	s.publish(s.deferred)
	s.gathered = nil
	s.merged = 0
	s.schedule.advance(stop)
	return nil
}
