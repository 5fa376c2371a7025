package simulation

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

var recoveries = []job.Recovery{job.ReportOnly, job.Abort, job.Selective, job.Rewind, job.Rollback, job.Restart}

// glitch is a transient violation: the first few runs of one update spoil its value.
type glitch struct{ vertex, round, left int }

func drawGlitch(random *rand.Rand, vertices, rounds int, recovery job.Recovery) *glitch {
	most := 3 // the third calls for a harsher recovery
	if recovery == job.Restart {
		most = 2
	}
	return &glitch{vertex: random.IntN(vertices), round: random.IntN(rounds), left: 1 + random.IntN(most)}
}

func (g *glitch) strikes(vertex, round int) bool {
	if g == nil || g.vertex != vertex || g.round != round || g.left == 0 {
		return false
	}
	g.left--
	return true
}

func (g *glitch) predicates() []predicate.Predicate {
	if g == nil {
		return nil
	}
	spoilt := predicate.Condition{Variable: predicate.Variable{Name: strconv.Itoa(g.vertex), Vertex: true}, Op: predicate.Less, Value: "0"}
	return []predicate.Predicate{{Name: "spoilt", Kind: predicate.Linear, Clauses: []predicate.Clause{{spoilt}}}}
}

// checkGlitch reports whether a spoilt value is part of the job's result. That is allowed
// only if the job was to report it and did, or says that the monitors could not tell.
func (a *audit) checkGlitch(final *ledger, status job.Status) (stands bool) {
	a.glitch.left = 0 // for the replay
	past := final.shown
	position := a.plan.Layout.Position[a.glitch.vertex]
	at := slices.IndexFunc(past, func(w write) bool { return w.cell == position && string(a.plan.Program.Text(w.value)) == "-1" })
	reported := a.plan.Spec.Settings.OnViolation == job.ReportOnly && status.Violations > 0
	if at >= 0 && !reported && status.Unknown == 0 {
		a.breach(noSilence, "record %d violates the predicate and stands, after %d reports and %d recoveries, with no span unknown",
			past[at].version, status.Violations, status.Recoveries)
	}
	return at >= 0
}

// checkFailure allows only eventual mode to fail, for locks that faults keep breaking.
func (a *audit) checkFailure(failure string) {
	if a.plan.Spec.Settings.Mode != job.Eventual || a.config.Faults.For == 0 || !strings.HasPrefix(failure, "mutual exclusion is still violated") {
		a.breach(progress, "the job failed: %s", failure)
	}
}

// restore draws the ledger up anew from the commits that a recovery claims to have kept,
// so they must by themselves be a serial run, and give the restored state.
func (l *ledger) restore(seq uint64, after *certifier.State) {
	earlier := *l
	*l = *newLedger(l.findings, l.spec, l.start)
	l.since = seq
	l.earlier = &earlier
	for _, j := range earlier.log {
		if j.seq > after.Checkpoints[0] {
			kept := after.VerdictOf(j.seq)
			if kept == nil {
				continue
			}
			for _, abort := range j.aborts {
				if !slices.Contains(kept.Aborts, abort) {
					l.breach(atMostOnce, "the recovery at record %d commits vertex %d, which record %d aborted", seq, abort.Vertex, j.seq)
				}
			}
			j.aborts = kept.Aborts
			if kept == &after.History[len(after.History)-1] { // what it undid may have changed the next round
				j.closes = after.Round != l.round
				j.opens = after.Pending.Members(nil)
			}
		}
		l.apply(j)
	}
}

// at returns the account that held after a record.
func (l *ledger) at(seq uint64) *ledger {
	for l.since > seq {
		l = l.earlier
	}
	return l
}
