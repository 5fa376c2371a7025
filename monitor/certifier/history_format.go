package certifier

import (
	"math"

	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/locks"
)

func (s *State) appendHistory(dst []byte) []byte {
	dst = codec.AppendList(dst, s.Checkpoints, codec.AppendUint[uint64])
	dst = codec.AppendList(dst, s.History, appendVerdict)
	dst = codec.AppendList(dst, s.Incidents, appendIncident)
	return codec.AppendList(dst, s.Recoveries, appendAttempt)
}

func (s *State) readHistory(r *codec.Reader) {
	s.Checkpoints = codec.List(r, (*codec.Reader).Uint)
	s.History = codec.List(r, readVerdict)
	s.Incidents = codec.List(r, readIncident)
	s.Recoveries = codec.List(r, readAttempt)
}

func appendVerdict(dst []byte, v Verdict) []byte {
	dst = codec.AppendUint(dst, v.Seq)
	dst = codec.AppendUint(dst, v.Round)
	dst = locks.AppendTaskID(dst, v.Task)
	dst = codec.AppendList(dst, v.Aborts, appendAbort)
	return codec.AppendList(dst, v.Unwritten, codec.AppendUint[uint32])
}

func readVerdict(r *codec.Reader) Verdict {
	return Verdict{
		Seq: r.Uint(), Round: r.Size(), Task: locks.ReadTaskID(r),
		Aborts: codec.List(r, readAbort), Unwritten: codec.List(r, (*codec.Reader).Uint32),
	}
}

func appendAbort(dst []byte, a Abort) []byte {
	for _, n := range [...]uint64{uint64(a.Update), uint64(a.Vertex), uint64(a.Cause), uint64(a.Cell), a.Read, a.Latest} {
		dst = codec.AppendUint(dst, n)
	}
	return dst
}

func readAbort(r *codec.Reader) Abort {
	return Abort{Update: r.Size(), Vertex: r.Uint32(), Cause: Cause(r.Below(math.MaxUint8)), Cell: r.Uint32(), Read: r.Uint(), Latest: r.Uint()}
}

func appendIncident(dst []byte, i Incident) []byte {
	dst = codec.AppendUint(dst, i.Seq)
	dst = locks.AppendTaskID(dst, i.batch)
	return codec.AppendList(dst, i.Outcomes, codec.AppendUint[Outcome])
}

func readIncident(r *codec.Reader) Incident {
	return Incident{Seq: r.Uint(), batch: locks.ReadTaskID(r), Outcomes: codec.List(r, readOutcome)}
}

func readOutcome(r *codec.Reader) Outcome { return Outcome(r.Below(uint64(Unrepaired) + 1)) }

func appendAttempt(dst []byte, a Attempt) []byte {
	dst = codec.AppendUint(dst, a.Seq)
	dst = codec.AppendBytes(dst, a.Predicate)
	dst = codec.AppendUint(dst, a.Round)
	dst = codec.AppendUint(dst, a.Recovery)
	dst = codec.AppendList(dst, a.Culprits, appendCommit)
	return codec.AppendUint(dst, a.Undone)
}

func readAttempt(r *codec.Reader) Attempt {
	return Attempt{
		Seq: r.Uint(), Predicate: r.Text(), Round: r.Size(), Recovery: readRecoveryLevel(r),
		Culprits: codec.List(r, readCommit), Undone: r.Uint(),
	}
}

func readRecoveryLevel(r *codec.Reader) RecoveryLevel {
	return RecoveryLevel(r.Below(uint64(FailJob) + 1))
}

func appendViolation(dst []byte, v Violation) []byte {
	dst = codec.AppendBytes(dst, v.Predicate)
	dst = appendCommit(dst, v.Culprit)
	dst = appendLockHolder(dst, v.LockHolders[0])
	dst = appendLockHolder(dst, v.LockHolders[1])
	return codec.AppendBytes(dst, v.Evidence)
}

func readViolation(r *codec.Reader) Violation {
	return Violation{
		Predicate: r.Text(), Culprit: readCommit(r),
		LockHolders: [2]LockHolder{readLockHolder(r), readLockHolder(r)}, Evidence: r.Bytes(),
	}
}

func appendCommit(dst []byte, c Commit) []byte {
	return codec.AppendUint(codec.AppendUint(dst, c.Seq), c.Vertex)
}

func readCommit(r *codec.Reader) Commit { return Commit{Seq: r.Uint(), Vertex: r.Uint32()} }

func appendLockHolder(dst []byte, h LockHolder) []byte {
	return codec.AppendUint(locks.AppendTaskID(dst, h.Task), h.Vertex)
}

func readLockHolder(r *codec.Reader) LockHolder {
	return LockHolder{Task: locks.ReadTaskID(r), Vertex: r.Uint32()}
}
