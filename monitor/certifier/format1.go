package certifier

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/locks"
)

// Format 1 numbered all cells in one row, the vertices' and then the edges', and coded each update apart.

func cellOfFormat1(number uint32, vertices int) uint32 {
	if int(number) < vertices {
		return number
	}
	return cells.EdgeData.At((number - uint32(vertices)) % cells.MaxLen)
}

func (rec *Record) readFormat1(r *codec.Reader, vertices int) {
	switch rec.Kind {
	case KindTask:
		rec.Task = locks.ReadTaskID(r)
		rec.RoundStartSeq = r.Uint()
		rec.Worker = r.Uint()
		rec.Region = int(r.Below(MaxRegions))
		rec.ReadAt = r.Uint()
		rec.Losers = r.Deltas()
		rec.Times = Times{Pulled: r.Int(), Locked: r.Int(), Read: r.Int(), Ran: r.Int()}
		rec.readVersions = []uint64{}
		for r.More() {
			rec.readUpdateOfFormat1(r, vertices)
		}
	case KindClose:
		rec.Task = locks.ReadTaskID(r)
		rec.RoundStartSeq = r.Uint()
		rec.Totals = r.Bytes()
		rec.Stop = r.Bool()
		rec.Failure = r.Text()
	case KindLead:
		rec.Leader = r.Uint()
	case KindCheckpoint:
		rec.Snapshot = r.Uint()
	case KindViolations:
		rec.Task = locks.ReadTaskID(r)
		rec.Unknown = r.Uint()
		rec.Reports = codec.List(r, readViolation)
	case KindRestore:
		rec.RoundStartSeq = r.Uint()
		rec.Restored = r.Bytes()
	default:
		r.Require(false)
	}
}

func (u *Updates) readUpdateOfFormat1(r *codec.Reader, vertices int) {
	const leastItem = 2 // bytes
	vertex := r.Uint32()
	near := func() uint32 { return vertex + uint32(r.Int()) }
	if doomed := r.Bool(); doomed {
		u.Doomed = append(u.Doomed, uint32(len(u.Vertices)))
	}
	for range r.Count(leastItem) {
		u.Reads = append(u.Reads, cellOfFormat1(near(), vertices))
		source := r.Uint()
		version := source >> 1
		if ofOwnTask := source&1 == 1; ofOwnTask {
			version = 0 // the certifier tells such a read by the cell's version alone
		}
		u.readVersions = append(u.readVersions, version)
	}
	for range r.Count(leastItem) {
		u.readWriteOfFormat1(r, cellOfFormat1(near(), vertices))
	}
	for range r.Count(leastItem) {
		u.Signal(near(), int32(r.Int()))
	}
	u.Contributions = append(u.Contributions, r.Bytes()...)
	u.Failure = r.Text()
	u.Vertices = append(u.Vertices, vertex)
	u.Ends = append(u.Ends, u.End())
}

func (u *Updates) readWriteOfFormat1(r *codec.Reader, cell uint32) {
	index := len(u.Writes.Cells)
	header := r.Size()
	u.Writes.Add(cell, r.Take(header>>1), index)
	if hasText := header&1 == 1; hasText {
		u.Texts = append(u.Texts, Text{Write: uint32(index), Text: r.Text()})
	}
}

func (s *State) readFormat1(r *codec.Reader) {
	var round roundWrites
	rules := &s.Rules
	for _, flag := range []*bool{&rules.Synchronous, &rules.SkipReadValidation, &rules.Stabilizing, &rules.Closing, &s.Sweeping, &s.Changed} {
		*flag = r.Bool()
	}
	for _, size := range []*int{&round.vertices, &rules.Rounds, &rules.RoundLimit, &s.Round} {
		*size = r.Size()
	}
	for _, number := range append([]*uint64{&s.Seq, &s.RoundStartSeq, &s.Leader, &s.Epoch, &s.LastRestoreSeq}, s.Counts.numbers()...) {
		*number = r.Uint()
	}
	s.Stage = Stage(r.Below(uint64(Failed) + 1))
	s.Failure = r.Text()
	totals := r.Bytes()
	s.Contributions = slices.Clone(r.Bytes())
	s.Pending = cells.ReadSet(r, round.vertices)
	s.Signalled = cells.ReadSet(r, round.vertices)
	s.Priorities = codec.List(r, func(r *codec.Reader) int32 { return int32(r.Int()) })
	var staged Record
	for range r.Count(1) {
		staged.readWriteOfFormat1(r, cellOfFormat1(r.Uint32(), round.vertices))
	}
	s.stageTexts(&staged, End{}, staged.End())
	round.unpublished = staged.Writes
	s.Watched = ReadWatched(r)
	s.readJudged(r)
	s.Checkpoints = codec.List(r, (*codec.Reader).Uint)
	s.History = codec.List(r, func(r *codec.Reader) Verdict { return readVerdictOfFormat1(r, round.vertices) })
	rules.Recovery = readRecoveryLevel(r)
	s.readDoomed(r)
	s.Incidents = codec.List(r, readIncident)
	s.Recoveries = codec.List(r, readAttempt)
	s.readCellsOfFormat1(r, &round, totals)
	if r.Err() == nil {
		r.Require(s.takeBack(round))
	}
}

func readVerdictOfFormat1(r *codec.Reader, vertices int) Verdict {
	v := Verdict{Seq: r.Uint(), Round: r.Size(), Task: locks.ReadTaskID(r), Aborts: codec.List(r, readAbort)}
	for i, abort := range v.Aborts {
		v.Aborts[i].Cell = cellOfFormat1(abort.Cell, vertices)
	}
	return v
}

func (s *State) readCellsOfFormat1(r *codec.Reader, round *roundWrites, totals []byte) {
	width := int(r.Below(cells.MaxWidth + 1))
	count := r.Count(1 + width)
	r.Require(count >= round.vertices && count < cells.MaxLen)
	if r.Err() != nil {
		return
	}
	draft := cells.NewDraft(cells.NewView(cells.FormatsFor(width, width)))
	draft.Grow(cells.Values, round.vertices)
	draft.Grow(cells.EdgeData, count-round.vertices)
	draft.Grow(cells.Aggregates, 1)
	draft.Set(cells.Aggregates.At(0), totals)
	for number := range uint32(count) {
		if version := r.Uint(); version > s.RoundStartSeq {
			round.versions = append(round.versions, versionOf{cellOfFormat1(number, round.vertices), version})
		}
	}
	for number := range uint32(count) {
		size := width
		if width == cells.AnyWidth {
			size = r.Count(1)
		}
		if value := r.Take(size); r.Err() == nil {
			draft.Set(cellOfFormat1(number, round.vertices), value)
		}
	}
	s.Cells = draft.Publish(s.Seq)
}
