package leader

import (
	"cmp"
	"slices"

	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const (
	shownConflicts = 8 // of each kind, in a status
	perRecord      = 3 // so that one record does not push all others out
	// rankedCells leaves room for edges' cells, which are ranked but not shown.
	rankedCells = 3 * shownConflicts
	// talliedCells bounds the tallies. Past it, all but the ranked start again from zero.
	talliedCells = 1 << 16
	recentTasks  = 512
)

// conflicts gathers a status's [job.Conflicts] from the records that this leader has judged.
type conflicts struct {
	seq        uint64
	aborts     []job.RecentAbort // oldest first
	violations []recentViolation // likewise
	tallies    map[uint32]job.Contention
	ranked     []job.Contention        // most contended first
	tasks      [recentTasks]judgedTask // a ring, by sequence number
}

type recentViolation struct {
	job.RecentViolation
	holders [2]certifier.LockHolder
}

type judgedTask struct {
	id  locks.TaskID
	seq uint64
}

func (c *conflicts) note(record *certifier.Record, verdict certifier.Verdict) {
	if verdict.Void || verdict.Seq <= c.seq { // a leader that went back to a snapshot sees records again
		return
	}
	switch c.seq = verdict.Seq; record.Kind {
	case certifier.KindTask:
		c.noteTask(record, verdict)
	case certifier.KindViolations:
		c.noteReports(record.Reports)
	case certifier.KindEdit:
		if record.Edit.Moves { // the positions so far now stand for other vertices
			*c = conflicts{seq: c.seq}
		}
	}
}

func (c *conflicts) noteTask(record *certifier.Record, verdict certifier.Verdict) {
	c.tasks[c.seq%recentTasks] = judgedTask{record.Task, c.seq}
	for i := range c.violations {
		c.violations[i].match(judgedTask{record.Task, c.seq})
	}
	for _, vertex := range record.Losers {
		c.tally(vertex, 0, 1)
	}
	for i, a := range verdict.Aborts {
		c.tally(a.Vertex, 1, 0)
		if a.Cause.OfCell() && a.Cell != a.Vertex {
			c.tally(a.Cell, 1, 0)
		}
		if i < perRecord {
			c.aborts = keepLast(c.aborts, job.RecentAbort{
				Seq: c.seq, Update: a.Update, Vertex: a.Vertex, Cause: a.Cause, Cell: a.Cell, Read: a.Read, Latest: a.Latest,
			})
		}
	}
}

// noteReports takes users' predicates last, so that broken locks do not push them out.
func (c *conflicts) noteReports(reports []certifier.Violation) {
	for _, ofLocks := range []bool{true, false} {
		for i, taken := 0, 0; i < len(reports) && taken < perRecord; i++ {
			if report := &reports[i]; (report.Predicate == "") == ofLocks {
				c.violations = keepLast(c.violations, c.violation(i, report))
				taken = taken + 1
			}
		}
	}
}

func (c *conflicts) violation(index int, report *certifier.Violation) recentViolation {
	v := recentViolation{RecentViolation: job.RecentViolation{Seq: c.seq, Report: index, Predicate: report.Predicate}}
	if report.Predicate != "" {
		v.Vertices = [2]uint32{report.Culprit.Vertex, report.Culprit.Vertex}
		return v
	}
	v.holders = report.LockHolders
	v.Vertices = [2]uint32{report.LockHolders[0].Vertex, report.LockHolders[1].Vertex}
	for _, task := range &c.tasks {
		v.match(task)
	}
	return v
}

func (v *recentViolation) match(task judgedTask) {
	for side, holder := range v.holders {
		if holder.Task == task.id {
			v.Records[side] = task.seq
		}
	}
}

func keepLast[T any](list []T, item T) []T {
	if len(list) == shownConflicts {
		list = slices.Delete(list, 0, 1)
	}
	return append(list, item)
}

// tally keeps the ranking as it counts. Counts only grow, so no cell can pass another unseen.
func (c *conflicts) tally(cell uint32, aborts, lost int) {
	if c.tallies == nil || len(c.tallies) == talliedCells {
		c.tallies = map[uint32]job.Contention{}
		for _, kept := range c.ranked {
			c.tallies[kept.Vertex] = kept
		}
	}
	was := c.tallies[cell]
	now := job.Contention{Vertex: cell, Aborts: was.Aborts + aborts, LostLocks: was.LostLocks + lost}
	c.tallies[cell] = now
	if len(c.ranked) == rankedCells && byContention(now, c.ranked[rankedCells-1]) > 0 {
		return
	}
	c.ranked = slices.DeleteFunc(c.ranked, func(other job.Contention) bool { return other.Vertex == cell })
	at, _ := slices.BinarySearchFunc(c.ranked, now, byContention)
	c.ranked = slices.Insert(c.ranked, at, now)
	c.ranked = c.ranked[:min(len(c.ranked), rankedCells)]
}

func byContention(a, b job.Contention) int {
	return cmp.Or(cmp.Compare(b.Aborts+b.LostLocks, a.Aborts+a.LostLocks), cmp.Compare(a.Vertex, b.Vertex))
}

// shown returns nil for a job without conflicts.
func (c *conflicts) shown(state *certifier.State) *job.Conflicts {
	if len(c.ranked) == 0 && len(c.violations) == 0 {
		return nil
	}
	shown := &job.Conflicts{Aborts: slices.Clone(c.aborts)}
	slices.Reverse(shown.Aborts)
	for _, v := range slices.Backward(c.violations) {
		at, kept := slices.BinarySearchFunc(state.Incidents, v.Seq, func(i certifier.Incident, seq uint64) int { return cmp.Compare(i.Seq, seq) })
		if kept && v.Report < len(state.Incidents[at].Outcomes) {
			v.Outcome = state.Incidents[at].Outcomes[v.Report]
			shown.Violations = append(shown.Violations, v.RecentViolation)
		}
	}
	for _, cell := range c.ranked {
		if int(cell.Vertex) < state.Vertices() && len(shown.Contended) < shownConflicts {
			shown.Contended = append(shown.Contended, cell)
		}
	}
	return shown
}
