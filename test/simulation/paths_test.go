package simulation

import (
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// rarePath is something that the engine seldom does. The suite fails if no seed made it.
type rarePath string

const (
	costlyTasks           rarePath = "tasks sized for a costly program"
	elasticTasks          rarePath = "tasks grown for a dense graph"
	cutTask               rarePath = "a task that gave vertices back unrun"
	longCatchUp           rarePath = "a catch-up of several messages"
	largeFeed             rarePath = "a feed too large to send"
	sharedPages           rarePath = "pages shared within a process"
	pageMiss              rarePath = "a page fetched in the middle of an update"
	toQuorums             rarePath = "a switch to quorums"
	fromQuorums           rarePath = "a switch back from quorums"
	mergedContributions   rarePath = "a merge of a round's contributions"
	secondPhase           rarePath = "a second phase"
	ranOnWhole            rarePath = "a synchronous task that ran on"
	abortedRunOn          rarePath = "an abort in a task that ran on"
	changedTotal          rarePath = "an abort over a shared total"
	overtaken             rarePath = "an abort in a task that listed no reads"
	recoveryOfAggregators rarePath = "a recovery with aggregators"
	recoveryOfNeighbours  rarePath = "a recovery with writes to neighbours"
	recoveryOfTotals      rarePath = "a recovery with shared totals and phases"
)

var rarePaths = []rarePath{
	costlyTasks, elasticTasks, cutTask, longCatchUp, largeFeed, sharedPages, pageMiss, toQuorums, fromQuorums, mergedContributions,
	secondPhase, ranOnWhole, abortedRunOn, changedTotal, overtaken, recoveryOfAggregators, recoveryOfNeighbours, recoveryOfTotals,
}

func (s *scenario) took(path rarePath) { s.taken[path] = true }

// notePaths takes each record's first verdict.
func (s *scenario) notePaths(record *certifier.Record, verdict certifier.Verdict, after *certifier.State) {
	if verdict.Void {
		return
	}
	restored := record.Kind == certifier.KindRestore
	for path, taken := range map[rarePath]bool{
		cutTask:               s.updateTime > 0 && len(record.Vertices) > 0 && record.Times.Computed > longTask && after.Pending.Has(record.Vertices[len(record.Vertices)-1]+1),
		mergedContributions:   record.Kind == certifier.KindMerge,
		secondPhase:           after.Phase > 0,
		ranOnWhole:            record.RanOn > 0,
		abortedRunOn:          after.Rules.RunsOn && len(verdict.Aborts) > 0,
		recoveryOfAggregators: restored && len(after.Totals()) > 0,
		recoveryOfNeighbours:  restored && !s.ownWrites,
		recoveryOfTotals:      restored && after.Rules.Phased,
	} {
		if taken {
			s.took(path)
		}
	}
	for _, abort := range verdict.Aborts {
		if abort.Cause == certifier.ChangedTotal {
			s.took(changedTotal)
		}
		if abort.Cause == certifier.Overtaken {
			s.took(overtaken)
		}
	}
}

func (s *scenario) noteSwitches(status job.Status) {
	if status.ModeSwitches > 0 {
		s.took(toQuorums)
	}
	if status.ModeSwitches > 1 {
		s.took(fromQuorums)
	}
}
