package inspect

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

func (s *serial) cellName(slot uint32) string {
	if vertices := s.spec.Graph.Vertices; int(slot) >= vertices {
		return fmt.Sprintf("edge cell %d", int(slot)-vertices)
	}
	return fmt.Sprintf("vertex %q", s.graph.Name(slot))
}

func origin(read certifier.Read) string {
	switch {
	case read.Buffered:
		return fmt.Sprintf("the write of update %d of its own task", read.Source)
	case read.Source == 0:
		return "its start value"
	}
	return fmt.Sprintf("version %d", read.Source)
}

// compareUpdate returns the first difference between a recorded update and the serial one, or "".
func (s *serial) compareUpdate(run, serial *certifier.Update) string {
	for i := range min(len(run.Reads), len(serial.Reads)) {
		switch got, want := run.Reads[i], serial.Reads[i]; {
		case got.Slot != want.Slot:
			return fmt.Sprintf("it read %s where the serial run reads %s", s.cellName(got.Slot), s.cellName(want.Slot))
		case got != want:
			return fmt.Sprintf("it read %s at %s, where the serial run reads %s", s.cellName(got.Slot), origin(got), origin(want))
		}
	}
	if len(run.Reads) != len(serial.Reads) {
		return fmt.Sprintf("it made %d reads, and the serial run makes %d", len(run.Reads), len(serial.Reads))
	}
	if (run.Failure == "") != (serial.Failure == "") {
		return "it failed in only one of the run and the replay: " + run.Failure + serial.Failure
	}
	for i := range min(len(run.Writes), len(serial.Writes)) {
		if got, want := run.Writes[i], serial.Writes[i]; got.Slot != want.Slot || !bytes.Equal(got.Value, want.Value) {
			return fmt.Sprintf("it wrote %s to %s, where the serial run writes %s to %s",
				s.show(got), s.cellName(got.Slot), s.show(want), s.cellName(want.Slot))
		}
	}
	switch {
	case len(run.Writes) != len(serial.Writes):
		return fmt.Sprintf("it made %d writes, and the serial run makes %d", len(run.Writes), len(serial.Writes))
	case !slices.Equal(run.Signals, serial.Signals):
		return "its signals differ from the serial run's"
	case !bytes.Equal(run.Contributions, serial.Contributions):
		return "what it added to the aggregators differs from the serial run's"
	}
	return ""
}

func (s *serial) show(write certifier.Write) string {
	if int(write.Slot) >= s.spec.Graph.Vertices {
		return fmt.Sprintf("%#x", write.Value)
	}
	return s.program.Show(write.Value)
}

func (s *serial) compareState(last *certifier.State) error {
	const where = "the final state"
	for slot := range uint32(s.cells.Len()) {
		got, want := certifier.Write{Slot: slot, Value: last.Cells.Value(slot)}, certifier.Write{Slot: slot, Value: s.cells.Value(slot)}
		if !bytes.Equal(got.Value, want.Value) {
			return &Mismatch{where, fmt.Sprintf("%s is %s, and in the serial run %s", s.cellName(slot), s.show(got), s.show(want))}
		}
	}
	if done := last.Phase == certifier.Done; done != s.schedule.finished || last.Round != s.schedule.round {
		return &Mismatch{where, fmt.Sprintf("the job is at round %d (done: %t), and the serial run at round %d (done: %t)",
			last.Round, done, s.schedule.round, s.schedule.finished)}
	}
	return nil
}
