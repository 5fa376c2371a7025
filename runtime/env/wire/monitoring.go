package wire

import (
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/monitor/detect"
)

// Candidates takes one batch from a replica's detector to a monitor.
type Candidates struct {
	Batch    []byte
	Progress Progress
}

// Progress says that a detector's batches up to Time, by its own clock, cover
// the journal through record Applied, but for the states that it skipped.
type Progress struct {
	Time    int64
	Applied uint64
	Skipped []Span
}

// Span is the journal records from First to Last.
type Span struct{ First, Last uint64 }

func (m *Candidates) appendTo(dst []byte) []byte {
	dst = codec.AppendUint(codec.AppendInt(dst, m.Progress.Time), m.Progress.Applied)
	dst = codec.AppendList(dst, m.Progress.Skipped, func(dst []byte, s Span) []byte {
		return codec.AppendUint(codec.AppendUint(dst, s.First), s.Last)
	})
	return codec.AppendBytes(dst, m.Batch)
}

func (m *Candidates) readFrom(r *codec.Reader) {
	m.Progress = Progress{
		Time: r.Int(), Applied: r.Uint(),
		Skipped: codec.List(r, func(r *codec.Reader) Span { return Span{First: r.Uint(), Last: r.Uint()} }),
	}
	m.Batch = r.Bytes()
}

// Receipt tells a replica's detector which batches a monitor has, and which it lacks.
type Receipt struct{ Ack []byte }

func (m *Receipt) appendTo(dst []byte) []byte { return codec.AppendBytes(dst, m.Ack) }
func (m *Receipt) readFrom(r *codec.Reader)   { m.Ack = r.Bytes() }

// Finding is a violation or a span that could not be checked, never both.
type Finding struct {
	Violation *detect.Violation
	Unknown   *detect.Unknown
}

// Findings takes some of a monitor's findings, which it numbers from zero, to the leader.
type Findings struct {
	Boot   int64  // when the monitor started
	Oldest uint64 // all before this one have been noted
	First  uint64 // the number of Items[0]
	Items  []Finding
	// Checked is the journal record through which nothing is left to find. It is zero unless Items are the latest.
	Checked uint64
}

func (m *Findings) appendTo(dst []byte) []byte {
	dst = codec.AppendUint(codec.AppendUint(codec.AppendInt(dst, m.Boot), m.Oldest), m.First)
	return codec.AppendUint(codec.AppendList(dst, m.Items, appendFinding), m.Checked)
}

func (m *Findings) readFrom(r *codec.Reader) {
	*m = Findings{Boot: r.Int(), Oldest: r.Uint(), First: r.Uint(), Items: codec.List(r, readFinding), Checked: r.Uint()}
}

// Noted tells a monitor that it may forget its findings before Next.
type Noted struct {
	Boot int64
	Next uint64
}

func (m *Noted) appendTo(dst []byte) []byte {
	return codec.AppendUint(codec.AppendInt(dst, m.Boot), m.Next)
}

func (m *Noted) readFrom(r *codec.Reader) { *m = Noted{Boot: r.Int(), Next: r.Uint()} }

// Settle asks a replica to flush its detector, and a monitor to answer, as soon as it has reached record Seq.
type Settle struct{ Seq uint64 }

func (m *Settle) appendTo(dst []byte) []byte { return codec.AppendUint(dst, m.Seq) }
func (m *Settle) readFrom(r *codec.Reader)   { m.Seq = r.Uint() }
