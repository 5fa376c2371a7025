package certifier

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/locks"
)

const snapshotVersion = 2

// The three lists below fix the order of a snapshot's plain fields for both directions.

func (s *State) flags() []*bool {
	r := &s.Rules
	return []*bool{&r.Synchronous, &r.RunsOn, &r.Phased, &r.SkipReadValidation, &r.Stabilizing, &r.Closing, &s.Sweeping, &s.Changed}
}

func (s *State) sizes() []*int {
	return []*int{&s.Rules.Rounds, &s.Rules.RoundLimit, &s.Phase, &s.Round, &s.FirstRound, &s.MergedBytes}
}

func (s *State) numbers() []*uint64 {
	return append([]*uint64{&s.Seq, &s.RoundStartSeq, &s.Leader, &s.Epoch, &s.LastRestoreSeq, &s.mergedAt}, s.Counts.numbers()...)
}

func (c *Counts) numbers() []*uint64 {
	numbers := []*uint64{&c.Tasks, &c.Committed, &c.Aborted, &c.LockConflicts, &c.Violations, &c.Unknown, &c.Undone, &c.Malformed}
	for region := range c.ByRegion {
		numbers = append(numbers, &c.ByRegion[region])
	}
	return numbers
}

// Snapshot encodes the state. Equal states give equal bytes.
func (s *State) Snapshot() []byte {
	dst := codec.AppendUint(nil, snapshotVersion)
	for _, flag := range s.flags() {
		dst = codec.AppendBool(dst, *flag)
	}
	for _, size := range s.sizes() {
		dst = codec.AppendUint(dst, *size)
	}
	for _, number := range s.numbers() {
		dst = codec.AppendUint(dst, *number)
	}
	dst = codec.AppendUint(dst, s.Rules.Recovery)
	dst = codec.AppendUint(dst, s.Stage)
	dst = codec.AppendBytes(dst, s.Failure)
	dst = s.Violated.append(dst)
	dst = AppendWatched(dst, s.Watched)
	dst = s.appendHistory(dst)
	dst = s.Changes.append(dst)
	dst = s.appendRound(dst)
	for _, format := range s.Cells.Formats {
		dst = codec.AppendUint(dst, format.Width)
		dst = codec.AppendUint(dst, format.PageBits)
	}
	// The cells come last, so that the buffer grows to their size once.
	return s.Cells.Since(0).Append(dst)
}

// Restore decodes a snapshot. It keeps none of data.
func Restore(data []byte) (*State, error) {
	s := newEmptyState()
	r := codec.NewReader(data)
	if r.VersionUpTo("the snapshot", snapshotVersion) == 1 {
		s.readFormat1(r)
	} else {
		s.read(r)
	}
	if r.Err() == nil {
		r.Require(len(s.Checkpoints) > 0 && (s.Stage != Recovering || len(s.Recoveries) > 0))
		r.Require(len(s.Priorities) == 0 || len(s.Priorities) == s.Vertices())
	}
	if err := r.End(); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *State) read(r *codec.Reader) {
	for _, flag := range s.flags() {
		*flag = r.Bool()
	}
	for _, size := range s.sizes() {
		*size = r.Size()
	}
	for _, number := range s.numbers() {
		*number = r.Uint()
	}
	s.Rules.Recovery = readRecoveryLevel(r)
	s.Stage = Stage(r.Below(uint64(Quiet) + 1))
	s.Failure = r.Text()
	s.Violated.read(r)
	s.Watched = ReadWatched(r)
	s.readHistory(r)
	s.Changes.read(r)
	round := s.readRound(r)
	s.readCells(r)
	if r.Err() == nil {
		r.Require(round.vertices == s.Vertices() && s.takeBack(round))
	}
}

func (s *State) readCells(r *codec.Reader) {
	var formats cells.Formats
	for column := range formats {
		formats[column] = cells.Format{Width: r.Size(), PageBits: uint8(r.Below(math.MaxUint8))}
	}
	all := cells.ReadDelta(r)
	r.Require(formats.Valid() && all.Lens[cells.Aggregates] == 1)
	pages := 0
	for column := 0; column < len(formats) && r.Err() == nil; column++ {
		pages += formats[column].Pages(all.Lens[column])
	}
	r.Require(pages == len(all.Pages))
	if r.Err() != nil {
		return
	}
	var fits bool
	s.Cells, fits = cells.NewView(formats).With(all)
	r.Require(fits && s.Cells.Whole())
}

// roundWrites is what a round has written, which makes sense only once the cells have been read.
type roundWrites struct {
	vertices    int
	versions    []versionOf
	unpublished Writes
}

func (s *State) appendRound(dst []byte) []byte {
	dst = codec.AppendUint(dst, s.Vertices())
	dst = s.Pending.Append(dst)
	dst = s.Signalled.Append(dst)
	dst = codec.AppendArray(dst, s.Priorities)
	dst = codec.AppendBytes(dst, s.Contributions)
	dst = codec.AppendList(dst, s.stagedTexts, AppendWatched)
	dst = codec.AppendList(dst, slices.SortedFunc(maps.Keys(s.judged), locks.TaskID.Compare), locks.AppendTaskID)
	dst = codec.AppendList(dst, slices.SortedFunc(maps.Keys(s.doomed), compareLockHolders), appendLockHolder)
	dst = codec.AppendList(dst, s.versions.after(s.RoundStartSeq), appendVersion)
	var unpublished Writes
	for cell, value := range s.Unpublished {
		unpublished.Add(cell, value, 0)
	}
	return unpublished.append(dst)
}

func (s *State) readRound(r *codec.Reader) (round roundWrites) {
	round.vertices = r.Size()
	s.Pending = cells.ReadSet(r, round.vertices)
	s.Signalled = cells.ReadSet(r, round.vertices)
	s.Priorities = slices.Clone(codec.Array[int32](r))
	s.Contributions = slices.Clone(r.Bytes())
	s.stagedTexts = codec.List(r, ReadWatched)
	s.readJudged(r)
	s.readDoomed(r)
	round.versions = codec.List(r, readVersion)
	round.unpublished.read(r)
	return round
}

func (s *State) readJudged(r *codec.Reader) {
	for _, task := range codec.List(r, locks.ReadTaskID) {
		s.judged[task] = struct{}{}
	}
}

func (s *State) readDoomed(r *codec.Reader) {
	for _, holder := range codec.List(r, readLockHolder) {
		s.doomed[holder] = struct{}{}
	}
}

// takeBack reports whether the writes fit the cells.
func (s *State) takeBack(round roundWrites) bool {
	for _, v := range round.versions {
		if !s.Cells.Has(v.cell) {
			return false
		}
		s.versions.set(v.cell, v.version, v.version, &s.Cells.Lens)
	}
	for i, cell := range round.unpublished.Cells {
		value := round.unpublished.Value(i)
		if !s.Cells.Fits(cell, len(value)) {
			return false
		}
		s.draftCells().Set(cell, value)
	}
	return true
}

func (v *versions) after(seq uint64) (later []versionOf) {
	for column, written := range v.cells {
		for index, version := range written {
			if version > seq {
				later = append(later, versionOf{cells.Column(column).At(uint32(index)), version})
			}
		}
	}
	return later
}

func appendVersion(dst []byte, v versionOf) []byte {
	return codec.AppendUint(codec.AppendUint(dst, v.cell), v.version)
}

func readVersion(r *codec.Reader) versionOf { return versionOf{cell: r.Uint32(), version: r.Uint()} }

func compareLockHolders(a, b LockHolder) int {
	return cmp.Or(a.Task.Compare(b.Task), cmp.Compare(a.Vertex, b.Vertex))
}
