package certifier

import (
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/locks"
)

const recordVersion = 1

// Kind says what a journal record is.
type Kind uint8

// The kinds of record. Their numbers are stored.
const (
	// KindTask holds a task's updates.
	KindTask Kind = iota + 1
	// KindClose ends a round with its totals and the program's stop condition.
	KindClose
	// KindLead makes a monitor the coordinator.
	KindLead
	// KindCheckpoint says that a snapshot is safely stored.
	KindCheckpoint
	// KindViolations holds reports of the predicate monitors.
	KindViolations
	// KindRestore ends a recovery, with the state to go on from.
	KindRestore
)

// Record is one entry of the journal. Its kind says which fields it uses.
type Record struct {
	Kind Kind

	// Task and close records.
	Task          locks.TaskID // also tells a violation record from its repeat
	RoundStartSeq uint64       // names the round by the sequence number that opened it; in a restore record, the recovery

	// Task records.
	Worker  uint64
	Region  int
	ReadAt  uint64   // the journal position of the least current replica that was read
	Losers  []uint32 // vertices that lost a lock and did not run
	Times   Times
	Updates []Update

	// Close records.
	Totals  []byte
	Stop    bool
	Failure string

	Monitor  uint64 // lead records
	Snapshot uint64 // checkpoint records

	Reports  []Violation // violation records
	Unknown  uint64      // violation records: spans that the monitors could not check
	Restored []byte      // restore records: a snapshot

	// Updates are cut from these, so that a reused Record allocates nothing.
	reads   []Read
	writes  []Write
	signals []Signal
}

// Times are the steps of a task by its worker's clock, in nanoseconds since the Unix
// epoch. They serve only to pace tasks and to explain a verdict, never to reach one.
type Times struct{ Pulled, Locked, Read, Ran int64 }

// Update is one run of the program on one vertex.
type Update struct {
	Vertex        uint32
	Reads         []Read
	Writes        []Write
	Signals       []Signal
	Contributions []byte // to aggregators; opaque here, and joined by concatenation
	Doomed        bool   // a violation was reported before it ran, so it did not
	Failure       string // the program's error, which fails the job only if the update commits
}

// Read is a cell that an update read, and where its value came from.
type Read struct {
	Slot     uint32
	Buffered bool
	Source   uint64 // the version, or if Buffered the index of the update that wrote it
}

// Write is a cell's new value.
type Write struct {
	Slot  uint32
	Value []byte
	// Text is the value as predicates see it, and nil unless one names this vertex.
	// It travels with the write because replicas do not have the program.
	Text []byte
}

func appendContents(dst []byte, write Write) []byte {
	if write.Text == nil {
		return append(codec.AppendUint(dst, len(write.Value)<<1), write.Value...)
	}
	return codec.AppendBytes(append(codec.AppendUint(dst, len(write.Value)<<1|1), write.Value...), write.Text)
}

func readContents(r *codec.Reader, slot uint32) Write {
	size := r.Size()
	write := Write{Slot: slot, Value: r.Take(size >> 1)}
	if size&1 == 1 {
		write.Text = r.Bytes()
	}
	return write
}

// Signal asks for a vertex to be updated again.
type Signal struct {
	Vertex   uint32
	Priority int32
}

// Append encodes the record. A task record's updates run to its end, so more can
// be added with AppendUpdate.
func (rec *Record) Append(dst []byte) []byte {
	dst = codec.AppendUint(dst, recordVersion)
	dst = codec.AppendUint(dst, rec.Kind)
	switch rec.Kind {
	case KindTask:
		dst = codec.AppendUint(locks.AppendTaskID(dst, rec.Task), rec.RoundStartSeq)
		dst = codec.AppendUint(dst, rec.Worker)
		dst = codec.AppendUint(dst, rec.Region)
		dst = codec.AppendUint(dst, rec.ReadAt)
		dst = codec.AppendDeltas(dst, rec.Losers)
		for _, time := range [...]int64{rec.Times.Pulled, rec.Times.Locked, rec.Times.Read, rec.Times.Ran} {
			dst = codec.AppendInt(dst, time)
		}
		for i := range rec.Updates {
			dst = AppendUpdate(dst, &rec.Updates[i])
		}
	case KindClose:
		dst = codec.AppendUint(locks.AppendTaskID(dst, rec.Task), rec.RoundStartSeq)
		dst = codec.AppendBytes(dst, rec.Totals)
		dst = codec.AppendBool(dst, rec.Stop)
		dst = codec.AppendBytes(dst, rec.Failure)
	case KindLead:
		dst = codec.AppendUint(dst, rec.Monitor)
	case KindCheckpoint:
		dst = codec.AppendUint(dst, rec.Snapshot)
	case KindViolations:
		dst = codec.AppendList(codec.AppendUint(locks.AppendTaskID(dst, rec.Task), rec.Unknown), rec.Reports, appendReport)
	case KindRestore:
		dst = codec.AppendBytes(codec.AppendUint(dst, rec.RoundStartSeq), rec.Restored)
	}
	return dst
}

// AppendUpdate adds an update to an encoded task record. Slots are coded as
// distances from the vertex, which are short when batches follow locality.
func AppendUpdate(dst []byte, u *Update) []byte {
	origin := int64(u.Vertex)
	dst = codec.AppendBool(codec.AppendUint(dst, u.Vertex), u.Doomed)
	dst = codec.AppendUint(dst, len(u.Reads))
	for _, read := range u.Reads {
		source := read.Source << 1
		if read.Buffered {
			source |= 1
		}
		dst = codec.AppendUint(codec.AppendInt(dst, int64(read.Slot)-origin), source)
	}
	dst = codec.AppendUint(dst, len(u.Writes))
	for _, write := range u.Writes {
		dst = appendContents(codec.AppendInt(dst, int64(write.Slot)-origin), write)
	}
	dst = codec.AppendUint(dst, len(u.Signals))
	for _, signal := range u.Signals {
		dst = codec.AppendInt(codec.AppendInt(dst, int64(signal.Vertex)-origin), int64(signal.Priority))
	}
	return codec.AppendBytes(codec.AppendBytes(dst, u.Contributions), u.Failure)
}

// Decode replaces the record with the one in data, which it then aliases.
func (rec *Record) Decode(data []byte) error {
	*rec = Record{Updates: rec.Updates[:0], reads: rec.reads[:0], writes: rec.writes[:0], signals: rec.signals[:0]}
	r := codec.NewReader(data)
	r.Version("a journal record", recordVersion)
	switch rec.Kind = Kind(r.Below(256)); rec.Kind {
	case KindTask:
		rec.Task, rec.RoundStartSeq = locks.ReadTaskID(r), r.Uint()
		rec.Worker, rec.Region, rec.ReadAt, rec.Losers = r.Uint(), int(r.Below(MaxRegions)), r.Uint(), r.Deltas()
		rec.Times = Times{Pulled: r.Int(), Locked: r.Int(), Read: r.Int(), Ran: r.Int()}
		for r.More() {
			rec.decodeUpdate(r)
		}
	case KindClose:
		rec.Task, rec.RoundStartSeq = locks.ReadTaskID(r), r.Uint()
		rec.Totals, rec.Stop, rec.Failure = r.Bytes(), r.Bool(), r.Text()
	case KindLead:
		rec.Monitor = r.Uint()
	case KindCheckpoint:
		rec.Snapshot = r.Uint()
	case KindViolations:
		rec.Task, rec.Unknown, rec.Reports = locks.ReadTaskID(r), r.Uint(), codec.List(r, readReport)
	case KindRestore:
		rec.RoundStartSeq, rec.Restored = r.Uint(), r.Bytes()
	default:
		r.Require(false)
	}
	return r.End()
}

func (rec *Record) decodeUpdate(r *codec.Reader) {
	vertex, doomed := r.Uint32(), r.Bool()
	reads, writes, signals := len(rec.reads), len(rec.writes), len(rec.signals)
	for range r.Count(2) {
		slot, source := vertex+uint32(r.Int()), r.Uint()
		rec.reads = append(rec.reads, Read{Slot: slot, Buffered: source&1 == 1, Source: source >> 1})
	}
	for range r.Count(2) {
		rec.writes = append(rec.writes, readContents(r, vertex+uint32(r.Int())))
	}
	for range r.Count(2) {
		rec.signals = append(rec.signals, Signal{Vertex: vertex + uint32(r.Int()), Priority: int32(r.Int())})
	}
	rec.Updates = append(rec.Updates, Update{
		Vertex: vertex, Doomed: doomed, Reads: rec.reads[reads:], Writes: rec.writes[writes:], Signals: rec.signals[signals:],
		Contributions: r.Bytes(), Failure: r.Text(),
	})
}
