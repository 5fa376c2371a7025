package inspect

import (
	"bytes"
	"fmt"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// serial is the job as one thread would run it. It is its updates' program.Memory.
type serial struct {
	spec    *job.Spec
	graph   *Graph
	program program.Program
	frame   program.Frame
	update  func() error
	updates int

	cells    *cells.Table
	schedule *schedule
	deferred []certifier.Write // a synchronous round's writes
	gathered []byte            // this round's contributions
	failure  string

	seq      uint64
	index    int
	writerOf map[uint32]int // within this record
	touched  map[uint32]bool
	written  map[uint32]int // where in writes
	replaced [][]byte       // the values before them
	reads    []certifier.Read
	writes   []certifier.Write
}

func newSerial(spec *job.Spec, graph *Graph, p program.Program, start *certifier.State) *serial {
	s := &serial{
		spec: spec, graph: graph, program: p, cells: start.Cells, schedule: newSchedule(start),
		deferred: start.Staged, gathered: start.Contributions, failure: start.Failure,
	}
	s.frame = program.Frame{Spec: spec, Graph: graph, Memory: s, Totals: start.Totals}
	s.update = p.Updater(&s.frame)
	return s
}

func (s *serial) Read(slot uint32) []byte {
	if !s.spec.Synchronous && !s.touched[slot] {
		s.touched[slot] = true
		read := certifier.Read{Slot: slot, Source: s.cells.Version(slot)}
		if writer, buffered := s.writerOf[slot]; buffered {
			read.Buffered, read.Source = true, uint64(writer)
		}
		s.reads = append(s.reads, read)
	}
	return s.cells.Value(slot)
}

func (s *serial) Write(slot uint32, value []byte) {
	before := s.Read(slot)
	write := certifier.Write{Slot: slot, Value: bytes.Clone(value)}
	if at, again := s.written[slot]; again {
		s.writes[at] = write
	} else {
		s.written[slot], s.writes = len(s.writes), append(s.writes, write)
		s.replaced = append(s.replaced, bytes.Clone(before))
	}
	if !s.spec.Synchronous {
		s.cells.Set(slot, s.seq, value)
		s.writerOf[slot] = s.index
	}
}

// replay takes one record that the run judged, and runs again the updates that it committed.
func (s *serial) replay(verdict certifier.Verdict, record *certifier.Record) error {
	s.seq, s.writerOf, s.frame.Round = verdict.Seq, map[uint32]int{}, s.schedule.round
	if record.Kind == certifier.KindClose {
		return s.replayClose(record)
	}
	aborts := verdict.Aborts
	var merging []byte
	for s.index = 0; s.index < len(record.Updates) && s.failure == ""; s.index++ {
		if len(aborts) > 0 && aborts[0].Update == s.index {
			aborts = aborts[1:]
			continue
		}
		u := &record.Updates[s.index]
		if int(u.Vertex) >= s.spec.Graph.Vertices {
			return &Mismatch{fmt.Sprintf("record %d", s.seq), "it updates a vertex that the graph does not have"}
		}
		if what := s.replayUpdate(u, &merging, s.index == len(record.Updates)-1); what != "" {
			where := fmt.Sprintf("the update of vertex %q (round %d, task %s, journal record %d)",
				s.graph.Name(u.Vertex), s.schedule.round, record.Task, s.seq)
			return &Mismatch{where, what}
		}
	}
	if s.failure == "" && s.schedule.left == 0 {
		for _, write := range s.deferred {
			s.cells.Set(write.Slot, s.seq, write.Value)
		}
		if s.deferred = nil; !s.schedule.rules.Closing {
			s.schedule.advance(false)
		}
	}
	return nil
}

// replayUpdate returns how the recorded update differs from the serial one, or "".
func (s *serial) replayUpdate(u *certifier.Update, merging *[]byte, last bool) string {
	if !s.schedule.run(u.Vertex) {
		return "it committed, though the vertex was not due, or had been updated already in this round"
	}
	s.reads, s.writes, s.touched = s.reads[:0], s.writes[:0], map[uint32]bool{}
	s.replaced, s.written = s.replaced[:0], map[uint32]int{}
	failure := s.frame.Run(s.update, u.Vertex)
	for i, write := range s.writes {
		s.schedule.changed = s.schedule.changed || !bytes.Equal(write.Value, s.replaced[i])
	}
	contributions := s.frame.Contributions
	if s.spec.Synchronous {
		s.deferred = append(s.deferred, s.writes...)
		if *merging, contributions = append(*merging, contributions...), nil; last && failure == "" {
			var err error
			if contributions, err = s.program.Merge(*merging); err != nil {
				failure = err.Error()
			}
		}
	}
	s.updates++
	s.failure, s.gathered = failure, append(s.gathered, contributions...)
	for _, signal := range s.frame.Signals {
		s.schedule.signal(signal)
	}
	return s.compareUpdate(u, &certifier.Update{
		Reads: s.reads, Writes: s.writes, Signals: s.frame.Signals, Contributions: contributions, Failure: failure,
	})
}

func (s *serial) replayClose(record *certifier.Record) error {
	where := fmt.Sprintf("the end of round %d (journal record %d)", s.schedule.round, s.seq)
	if s.schedule.left > 0 {
		return &Mismatch{where, fmt.Sprintf("%d vertices were still due", s.schedule.left)}
	}
	totals, stop, err := s.program.Close(s.schedule.round, s.gathered)
	if err != nil {
		s.failure = err.Error()
	}
	if !bytes.Equal(totals, record.Totals) || stop != record.Stop || (err != nil) != (record.Failure != "") {
		return &Mismatch{where, "its totals or its stop condition differ from the serial run's"}
	}
	if s.frame.Totals, s.gathered = totals, nil; err == nil {
		s.schedule.advance(stop)
	}
	return nil
}
