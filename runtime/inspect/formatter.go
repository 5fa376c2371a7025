package inspect

import (
	"context"
	"fmt"
	"github.com/sanguine-graph/sanguine/internal/cells"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

// Event is one abort or violation.
type Event struct {
	Seq uint64 `json:"seq"` // the journal record that holds it
	// Vertices are the edge's ends, the aborted one first; or those in a predicate's cut.
	Vertices []string `json:"vertices"`
	// Tasks are those of the edge's ends, as far as they are known.
	Tasks   []Task `json:"tasks"`
	Story   string `json:"story"`
	Outcome string `json:"outcome"`

	// Of a stale read: the position at which it was read, and the version that had committed.
	Read      uint64 `json:"read,omitempty"`
	Committed uint64 `json:"committed,omitempty"`

	// Of a violation.
	Predicate string    `json:"predicate,omitempty"`
	Began     time.Time `json:"began,omitzero"`
	Detected  time.Time `json:"detected,omitzero"`
	Cut       []Witness `json:"cut,omitempty"`
}

// Task is one side of a conflict. Its times are by its worker's clock.
type Task struct {
	ID     string    `json:"id"`
	Vertex string    `json:"vertex"`
	Seq    uint64    `json:"seq,omitempty"` // its record, if it has one
	Worker uint64    `json:"worker,omitempty"`
	Region int       `json:"region"`
	Pulled time.Time `json:"pulled,omitzero"`
	Locked time.Time `json:"locked,omitzero"`
	Read   time.Time `json:"read,omitzero"`
	// Appended is when the journal took its record, by the NATS server's clock.
	Appended time.Time `json:"appended,omitzero"`
}

// timedSource is an archive's source that knows when each record was appended.
type timedSource interface {
	Appended(ctx context.Context, seq uint64) (time.Time, error)
}

// Formatter puts single events into words.
type Formatter struct {
	Archive Archive
	// Name returns the name of the vertex at a position.
	Name func(position uint32) string
	// SeqOf finds a task's record, or returns zero. It may be nil.
	SeqOf func(task string) uint64

	records map[uint64]*certifier.Record
}

func (t *Formatter) name(cell uint32) string {
	if column, _ := cells.Split(cell); column != cells.Values {
		return ""
	}
	return t.Name(cell)
}

// totalName is the inverse of how a program interleaves its shared totals.
func (t *Formatter) totalName(cell uint32) string {
	sets := uint32(t.Archive.Spec.SharedTotals)
	if sets <= 1 {
		return fmt.Sprintf("the shared total of key %d", cell)
	}
	return fmt.Sprintf("the shared total of key %d in set %d", cell/sets, cell%sets+1)
}

// record keeps the last few, since neighbouring events share their tasks.
func (t *Formatter) record(ctx context.Context, seq uint64) (*certifier.Record, error) {
	const kept = 32
	if record := t.records[seq]; record != nil {
		return record, nil
	}
	record := &certifier.Record{}
	data, err := t.Archive.Source.Record(ctx, seq)
	if err == nil {
		err = record.Decode(data, t.Archive.Spec.Graph.Vertices)
	}
	if err != nil {
		return nil, err
	}
	if t.records == nil || len(t.records) >= kept {
		t.records = map[uint64]*certifier.Record{}
	}
	t.records[seq] = record
	return record, nil
}

func (t *Formatter) task(ctx context.Context, seq uint64, vertex uint32) (Task, error) {
	record, err := t.record(ctx, seq)
	if err != nil {
		return Task{}, err
	}
	task := Task{
		ID: record.Task.String(), Vertex: t.name(vertex), Seq: seq, Worker: record.Worker, Region: record.Region,
		Pulled: instant(record.Times.Pulled), Locked: instant(record.Times.Locked), Read: instant(record.Times.Read),
	}
	if source, ok := t.Archive.Source.(timedSource); ok {
		task.Appended, err = source.Appended(ctx, seq)
	}
	return task, err
}

func instant(nanoseconds int64) time.Time {
	if nanoseconds == 0 {
		return time.Time{}
	}
	return time.Unix(0, nanoseconds).UTC()
}

func (t *Formatter) label(task Task) string {
	if t.Archive.Spec.Settings.Regions() > 1 && task.Seq != 0 {
		return fmt.Sprintf("task %s in region %d", task.ID, task.Region)
	}
	return "task " + task.ID
}

// Abort tells why an update of a record did not commit.
func (t *Formatter) Abort(ctx context.Context, seq uint64, abort certifier.Abort) (Event, error) {
	own, err := t.task(ctx, seq, abort.Vertex)
	if err != nil {
		return Event{}, err
	}
	e := Event{Seq: seq, Vertices: []string{own.Vertex}, Tasks: []Task{own}, Outcome: "nothing was written, and the vertex was issued again"}
	far := fmt.Sprintf("%q", t.name(abort.Cell))
	switch column, key := cells.Split(abort.Cell); {
	case column == cells.EdgeData:
		far = "the data of an edge"
	case column == cells.SharedTotals:
		far = t.totalName(key)
	case abort.Cell != abort.Vertex:
		e.Vertices = append(e.Vertices, t.name(abort.Cell))
	}
	e.Story = fmt.Sprintf("%s updated %q", t.label(own), own.Vertex)
	switch abort.Cause {
	case certifier.StaleRead:
		e.Read = abort.Read
		e.Committed = abort.Latest
		by := "another task"
		if rival, err := t.task(ctx, abort.Latest, abort.Cell); err == nil { // its record may have been trimmed
			e.Tasks = append(e.Tasks, rival)
			by = t.label(rival)
		}
		e.Story += fmt.Sprintf(" and read %s as of record %d, but %s had committed version %d", far, abort.Read, by, abort.Latest)
	case certifier.ChangedTotal:
		e.Read = abort.Read
		e.Story += fmt.Sprintf(" and read %s as of record %d, but other updates had changed what it saw", far, abort.Read)
	case certifier.AbortedRead:
		e.Story += fmt.Sprintf(" and read what it had itself written to %s, in an update that aborted", far)
	case certifier.Overtaken:
		e.Story += " with no rival in sight, and so listed no reads, but a late task or an abort may have made them stale"
	case certifier.Superseded:
		e.Story += ", but it was not due: another task had done so already, or the update that signalled it aborted"
		e.Outcome = "nothing was written"
	case certifier.Violated:
		e.Story = fmt.Sprintf("%s held %q when a monitor reported one of its locks broken", t.label(own), own.Vertex)
	case certifier.Undone:
		e.Story = e.Story + " and committed, but a violation implicated that update or one that it read"
		e.Outcome = "a recovery undid it"
	}
	return e, nil
}
