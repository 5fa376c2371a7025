package certifier

import (
	"cmp"
	"maps"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/bitset"
	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/locks"
)

const snapshotVersion = 1

// The three lists below fix the order of a snapshot's plain fields for both directions.

func (s *State) flags() []*bool {
	r := &s.Rules
	return []*bool{&r.Synchronous, &r.SkipReadValidation, &r.Stabilizing, &r.Closing, &s.Sweeping, &s.Changed}
}

func (s *State) sizes() []*int {
	return []*int{&s.Rules.Vertices, &s.Rules.Rounds, &s.Rules.RoundLimit, &s.Round}
}

func (s *State) numbers() []*uint64 {
	c := &s.Counts
	numbers := []*uint64{
		&s.Seq, &s.RoundStartSeq, &s.Monitor, &s.Epoch, &s.LastRestoreSeq,
		&c.Tasks, &c.Committed, &c.Aborted, &c.LockConflicts, &c.Violations, &c.Unknown, &c.Undone, &c.Malformed,
	}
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
	dst = codec.AppendBytes(codec.AppendUint(dst, s.Phase), s.Failure)
	dst = codec.AppendBytes(codec.AppendBytes(dst, s.Totals), s.Contributions)
	dst = s.Signalled.Append(s.Pending.Append(dst))
	dst = codec.AppendList(dst, s.Priorities, func(dst []byte, p int32) []byte { return codec.AppendInt(dst, int64(p)) })
	dst = codec.AppendList(dst, s.Staged, appendWrite)
	dst = codec.AppendList(dst, s.Watched, AppendWatched)
	dst = codec.AppendList(dst, slices.SortedFunc(maps.Keys(s.judged), locks.TaskID.Compare), locks.AppendTaskID)
	dst = codec.AppendList(dst, s.Checkpoints, codec.AppendUint[uint64])
	dst = codec.AppendList(dst, s.History, appendVerdict)
	dst = codec.AppendUint(dst, s.Rules.Recovery)
	dst = codec.AppendList(dst, slices.SortedFunc(maps.Keys(s.doomed), func(a, b LockHolder) int {
		return cmp.Or(a.Task.Compare(b.Task), cmp.Compare(a.Vertex, b.Vertex))
	}), appendEntrant)
	dst = codec.AppendList(codec.AppendList(dst, s.Incidents, appendIncident), s.Recoveries, appendAttempt)
	return s.Cells.Append(dst)
}

// Restore decodes a snapshot. The state then owns data.
func Restore(data []byte) (*State, error) {
	s := &State{judged: map[locks.TaskID]struct{}{}, doomed: map[LockHolder]struct{}{}}
	r := codec.NewReader(data)
	r.Version("the snapshot", snapshotVersion)
	for _, flag := range s.flags() {
		*flag = r.Bool()
	}
	for _, size := range s.sizes() {
		*size = r.Size()
	}
	for _, number := range s.numbers() {
		*number = r.Uint()
	}
	s.Phase, s.Failure = Phase(r.Below(uint64(Failed)+1)), r.Text()
	s.Totals, s.Contributions = r.Bytes(), r.Bytes()
	s.Pending, s.Signalled = bitset.Read(r, s.Rules.Vertices), bitset.Read(r, s.Rules.Vertices)
	s.Priorities = codec.List(r, func(r *codec.Reader) int32 { return int32(r.Int()) })
	s.Staged = codec.List(r, readWrite)
	s.Watched = codec.List(r, ReadWatched)
	for _, task := range codec.List(r, locks.ReadTaskID) {
		s.judged[task] = struct{}{}
	}
	s.Checkpoints = codec.List(r, (*codec.Reader).Uint)
	s.History = codec.List(r, readVerdict)
	s.Rules.Recovery = readRecovery(r)
	for _, entrant := range codec.List(r, readEntrant) {
		s.doomed[entrant] = struct{}{}
	}
	s.Incidents, s.Recoveries = codec.List(r, readIncident), codec.List(r, readAttempt)
	s.Cells = cells.Read(r)

	r.Require(s.Cells.Len() >= s.Rules.Vertices && len(s.Checkpoints) > 0 && (s.Phase != Recovering || len(s.Recoveries) > 0))
	r.Require(len(s.Priorities) == 0 || len(s.Priorities) == s.Rules.Vertices)
	for _, write := range s.Staged {
		r.Require(s.Cells.Fits(write.Slot, write.Value))
	}
	if err := r.End(); err != nil {
		return nil, err
	}
	return s, nil
}

func appendWrite(dst []byte, write Write) []byte {
	return appendContents(codec.AppendUint(dst, write.Slot), write)
}

func readWrite(r *codec.Reader) Write { return readContents(r, r.Uint32()) }

func appendVerdict(dst []byte, v Verdict) []byte {
	dst = locks.AppendTaskID(codec.AppendUint(codec.AppendUint(dst, v.Seq), v.Round), v.Task)
	return codec.AppendList(dst, v.Aborts, func(dst []byte, a Abort) []byte {
		for _, n := range [...]uint64{uint64(a.Update), uint64(a.Vertex), uint64(a.Cause), uint64(a.Slot), a.Read, a.Latest} {
			dst = codec.AppendUint(dst, n)
		}
		return dst
	})
}

func readVerdict(r *codec.Reader) Verdict {
	return Verdict{Seq: r.Uint(), Round: r.Size(), Task: locks.ReadTaskID(r), Aborts: codec.List(r, func(r *codec.Reader) Abort {
		return Abort{Update: r.Size(), Vertex: r.Uint32(), Cause: Cause(r.Below(256)), Slot: r.Uint32(), Read: r.Uint(), Latest: r.Uint()}
	})}
}

func appendIncident(dst []byte, i Incident) []byte {
	return codec.AppendList(locks.AppendTaskID(codec.AppendUint(dst, i.Seq), i.batch), i.Outcomes, codec.AppendUint[Outcome])
}

func readIncident(r *codec.Reader) Incident {
	return Incident{Seq: r.Uint(), batch: locks.ReadTaskID(r), Outcomes: codec.List(r, func(r *codec.Reader) Outcome {
		return Outcome(r.Below(uint64(Unrepaired) + 1))
	})}
}

func appendAttempt(dst []byte, a Attempt) []byte {
	dst = codec.AppendUint(codec.AppendBytes(codec.AppendUint(dst, a.Seq), a.Predicate), a.Round)
	return codec.AppendUint(codec.AppendList(codec.AppendUint(dst, a.Recovery), a.Culprits, appendCommit), a.Undone)
}

func readAttempt(r *codec.Reader) Attempt {
	return Attempt{Seq: r.Uint(), Predicate: r.Text(), Round: r.Size(), Recovery: readRecovery(r), Culprits: codec.List(r, readCommit), Undone: r.Uint()}
}

func readRecovery(r *codec.Reader) Recovery { return Recovery(r.Below(uint64(Restart) + 1)) }
