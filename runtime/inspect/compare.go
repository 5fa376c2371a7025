package inspect

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

func (s *serial) cellName(cell uint32) string {
	switch column, index := cells.Split(cell); column {
	case cells.Values:
		if int(cell) >= s.graph.Vertices() {
			return "a new vertex"
		}
		return fmt.Sprintf("vertex %q", s.graph.Name(cell))
	case cells.Edits:
		return fmt.Sprintf("part %d of the graph's changes", index)
	case cells.EdgeData:
		return fmt.Sprintf("edge cell %d", index)
	case cells.SharedTotals:
		return fmt.Sprintf("shared total %d", index)
	}
	return "the aggregators' totals"
}

func (s *serial) show(cell uint32, value []byte) string {
	if column, _ := cells.Split(cell); column == cells.Values {
		return s.program.Show(value)
	}
	return fmt.Sprintf("%#x", value)
}

// effects are a span of a record's lists.
type effects struct {
	*certifier.Updates
	from, to certifier.End
}

func allOf(u *certifier.Updates) effects { return effects{Updates: u, to: u.End()} }

// compareUpdate returns the first difference between a recorded update and its replay, or "".
func (s *serial) compareUpdate(record *certifier.Record, index int) string {
	run := effects{Updates: &record.Updates}
	run.from, run.to = record.Span(index)
	if what := s.compareReads(record, run); what != "" {
		return what
	}
	failure := ""
	if index == len(record.Vertices)-1 {
		failure = record.Failure
	}
	if failure != "" || s.out.Failure != "" {
		return compareFailures(failure, s.out.Failure)
	}
	if !slices.Equal(record.TotalOps[run.from.TotalOps:run.to.TotalOps], s.out.TotalOps) {
		return "what it read of the shared totals, or added to them, differs from the serial run's"
	}
	_, what := s.compareEffects(run)
	return what
}

func (s *serial) compareReads(record *certifier.Record, run effects) string {
	if record.UnlistedReads > 0 {
		return s.compareVersions(s.out.Reads, record.ReadAt)
	}
	exact := true // a record of format 1 lists its reads in another way, each with its own position
	for i := int(run.from.Reads); i < int(run.to.Reads); i++ {
		readAt := record.ReadAt
		if version, own := record.ReadVersion(i); own {
			readAt = version
			exact = false
		}
		if what := s.compareVersions(record.Reads[i:i+1], readAt); what != "" {
			return what
		}
	}
	recorded := record.Reads[run.from.Reads:run.to.Reads]
	if !exact || len(recorded) == 0 || slices.Equal(recorded, s.out.Reads) {
		return ""
	}
	for i := range min(len(recorded), len(s.out.Reads)) {
		if recorded[i] != s.out.Reads[i] {
			return fmt.Sprintf("it read %s where the serial run reads %s", s.cellName(recorded[i]), s.cellName(s.out.Reads[i]))
		}
	}
	return fmt.Sprintf("it made %d reads, and the serial run makes %d", len(recorded), len(s.out.Reads))
}

func (s *serial) compareVersions(read []uint32, readAt uint64) string {
	for _, cell := range read {
		if latest := s.versions[cell]; latest > readAt && latest != s.seq {
			return fmt.Sprintf("it read %s as of record %d, where the serial run reads version %d", s.cellName(cell), readAt, latest)
		}
	}
	return ""
}

func compareFailures(run, serial string) string {
	if run != "" && serial != "" {
		return ""
	}
	return "it failed in only one of the run and the replay: " + run + serial
}

// compareWhole returns the first difference between a task that commits whole and its replay, and a vertex to blame.
func (s *serial) compareWhole(record *certifier.Record) (vertex uint32, what string) {
	if len(record.Vertices) > 0 {
		vertex = record.Vertices[0]
	}
	if record.Failure != "" || s.out.Failure != "" {
		return vertex, compareFailures(record.Failure, s.out.Failure)
	}
	if record.RanOn != s.out.RanOn {
		return vertex, fmt.Sprintf("its task ran on for %d updates, and the serial run for %d", record.RanOn, s.out.RanOn)
	}
	cell, what := s.compareEffects(allOf(&record.Updates))
	if int(cell) < s.cells.Lens[cells.Values] {
		vertex = cell
	}
	return vertex, what
}

// noCell is in no column.
const noCell = ^uint32(0)

// compareEffects heeds what the effects come to, and not their order or repeats.
func (s *serial) compareEffects(run effects) (cell uint32, what string) {
	serial := allOf(&s.out)
	if !sameWrites(run, serial) {
		if cell, what := s.compareWrites(lastWrites(run), lastWrites(serial)); what != "" {
			return cell, what
		}
	}
	if !sameSignals(run, serial) && !maps.Equal(highestSignals(run), highestSignals(serial)) {
		return noCell, "its signals differ from the serial run's"
	}
	added := run.Contributions[run.from.Contributions:run.to.Contributions]
	if !bytes.Equal(added, serial.Contributions) && !s.totalTheSame(added, serial.Contributions) {
		return noCell, "what it added to the aggregators differs from the serial run's"
	}
	return noCell, ""
}

func sameWrites(a, b effects) bool {
	if !slices.Equal(a.Writes.Cells[a.from.Writes:a.to.Writes], b.Writes.Cells) {
		return false
	}
	for i := range b.Writes.Cells {
		if !bytes.Equal(a.Writes.Value(int(a.from.Writes)+i), b.Writes.Value(i)) {
			return false
		}
	}
	return true
}

func lastWrites(e effects) map[uint32][]byte {
	last := map[uint32][]byte{}
	for i := int(e.from.Writes); i < int(e.to.Writes); i++ {
		last[e.Writes.Cells[i]] = e.Writes.Value(i)
	}
	return last
}

func (s *serial) compareWrites(run, serial map[uint32][]byte) (cell uint32, what string) {
	for _, cell := range slices.Sorted(maps.Keys(run)) {
		want, written := serial[cell]
		if !written {
			return cell, fmt.Sprintf("it wrote %s to %s, which the serial run leaves alone", s.show(cell, run[cell]), s.cellName(cell))
		}
		if !bytes.Equal(run[cell], want) {
			return cell, fmt.Sprintf("it wrote %s to %s, where the serial run writes %s", s.show(cell, run[cell]), s.cellName(cell), s.show(cell, want))
		}
	}
	if len(run) != len(serial) {
		return noCell, fmt.Sprintf("it made %d writes, and the serial run makes %d", len(run), len(serial))
	}
	return noCell, ""
}

func sameSignals(a, b effects) bool {
	return len(a.Priorities)+len(b.Priorities) == 0 && slices.Equal(a.Signals[a.from.Signals:a.to.Signals], b.Signals)
}

func highestSignals(e effects) map[uint32]int32 {
	highest := map[uint32]int32{}
	for i := int(e.from.Signals); i < int(e.to.Signals); i++ {
		if earlier, again := highest[e.Signals[i]]; !again || e.Priority(i) > earlier {
			highest[e.Signals[i]] = e.Priority(i)
		}
	}
	return highest
}

func (s *serial) totalTheSame(a, b []byte) bool {
	a, errA := s.program.Merge(a)
	b, errB := s.program.Merge(b)
	return cmp.Or(errA, errB) == nil && bytes.Equal(a, b)
}

func (s *serial) compareCells(where string, stored *cells.View, serial *cells.View) error {
	sameLen := func(column cells.Column) bool { return stored.Lens[column] == serial.Lens[column] }
	if !sameLen(cells.Values) || !sameLen(cells.EdgeData) || !sameLen(cells.SharedTotals) || !sameLen(cells.Edits) {
		return &Mismatch{where, "it has other vertices, edges or shared totals than the serial run"}
	}
	for cell := range serial.Cells() {
		if got, want := stored.Value(cell), serial.Value(cell); !bytes.Equal(got, want) {
			return &Mismatch{where, fmt.Sprintf("%s is %s, and in the serial run %s", s.cellName(cell), s.show(cell, got), s.show(cell, want))}
		}
	}
	return nil
}

func (s *serial) compareState(last *certifier.State) error {
	const where = "the final state"
	if last.Stage != certifier.Failed { // a failure ends its record half way
		if err := s.compareCells(where, last.Cells, s.cells); err != nil {
			return err
		}
	}
	if done := last.Stage == certifier.Done; done != s.schedule.finished || last.Rounds() != s.schedule.round {
		return &Mismatch{where, fmt.Sprintf("the job is at round %d (done: %t), and the serial run at round %d (done: %t)",
			last.Rounds(), done, s.schedule.round, s.schedule.finished)}
	}
	return nil
}
