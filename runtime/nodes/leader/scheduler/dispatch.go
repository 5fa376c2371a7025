package scheduler

import (
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

// pileBytes is how many unmerged contributions a round may gather before a task merges them.
const pileBytes = 4 << 20

// Dispatch issues every task that may start now. Their reads must include record minSeq.
func (s *Scheduler) Dispatch(minSeq uint64, enqueue func(region int, task *wire.Task)) {
	capacities := s.roster.capacities()
	capacity := 0
	for _, c := range capacities {
		capacity += c
	}
	for (s.stage.Running() || s.stage == certifier.Done) && s.suspects.culprit == "" && len(s.inFlight) < s.window.size(capacity) {
		region, free := s.nextRegion(capacities)
		if !free || slices.ContainsFunc(s.inFlight, func(t *task) bool { return t.alone }) {
			return
		}
		t := s.nextTask(s.window.size(capacity))
		if t == nil {
			return
		}
		if t.kind == certifier.KindTask && len(t.vertices) == 0 {
			continue // late tasks had committed them all
		}
		s.issued.Number++
		t.number = s.issued.Number
		t.region = region
		t.minSeq = minSeq
		t.strong, _ = s.Quorums()
		s.inFlight = append(s.inFlight, t)
		s.assigned[region] += len(t.vertices)
		enqueue(region, s.messageOf(t))
	}
}

// nextTask returns nil if none may start now.
func (s *Scheduler) nextTask(window int) *task {
	idle := len(s.inFlight) == 0
	switch state := s.state; {
	case s.stage == certifier.Closing && idle:
		return &task{kind: certifier.KindClose, alone: true}
	case s.stage == certifier.Quiet && idle:
		return &task{kind: certifier.KindBarrier, alone: true}
	case s.stage == certifier.Done && idle:
		return s.nextOfChanges()
	case s.stage != certifier.Updating:
		return nil
	case len(state.Contributions) > 2*state.MergedBytes+pileBytes:
		return &task{kind: certifier.KindMerge, alone: true, limit: s.horizon}
	case s.spec.RunsOn():
		return s.nextPart(idle)
	}
	return s.nextBatch(window, idle)
}

// nextPart gives all of a part's waiting vertices to one task, so that a part never has two.
func (s *Scheduler) nextPart(idle bool) *task {
	b := &s.backlog
	inFirstPart := func(sorted []uint32) int {
		_, below := s.spec.PartOf(sorted[0])
		count, _ := slices.BinarySearch(sorted, below)
		return count
	}
	t := &task{kind: certifier.KindTask}
	switch {
	case b.cursor < len(b.fresh):
		t.vertices = b.takeFresh(b.cursor + inFirstPart(b.fresh[b.cursor:]))
	case len(b.retries) > 0:
		t.vertices = take(&b.retries, inFirstPart, s.state.Pending)
	case len(b.serialRetries) > 0 && idle:
		t.vertices = take(&b.serialRetries, inFirstPart, s.state.Pending)
		t.alone = true
	default:
		return nil
	}
	return t
}

func (s *Scheduler) nextBatch(window int, idle bool) *task {
	b := &s.backlog
	t := &task{kind: certifier.KindTask}
	if b.cursor < b.hubs { // hubs conflict with everything
		t.vertices = b.takeFresh(b.hubs)
		t.alone = true
		return t
	}
	size, beside := s.pace(window)
	retrySize := min(size, s.spec.Settings.Batch)
	if s.inSingleFile() {
		retrySize = size
	}
	oneBatch := func(pool []uint32) int { return min(retrySize, len(pool)) }
	end := min(b.cursor+size, len(b.fresh))
	switch {
	case len(b.retries) >= retrySize || len(b.retries) > 0 && (b.waited >= window || b.cursor == end):
		t.vertices = take(&b.retries, oneBatch, s.state.Pending)
		b.waited = 0
	case b.cursor < end && (idle || end <= s.inFlight[0].limit):
		t.vertices = b.takeFresh(end)
		t.fresh = true
	case len(b.serialRetries) > 0 && idle:
		t.vertices = take(&b.serialRetries, oneBatch, s.state.Pending)
		t.alone = true
	default:
		return nil
	}
	t.alone = t.alone || idle && beside == 0 && s.choosesSingleFile()
	t.limit = len(b.fresh)
	if len(s.spec.ConcurrencyLimits) > 0 || s.spec.Locking() {
		s.horizon = max(s.horizon, min(b.cursor+beside, len(b.fresh)))
		t.limit = s.horizon
	}
	return t
}

func (s *Scheduler) messageOf(t *task) *wire.Task {
	state := s.state
	_, costly := s.cost.taskSize(s.spec.Settings.Batch)
	message := &wire.Task{
		ID: s.idOf(t), Kind: t.kind, Phase: state.Phase, Round: state.Rounds(), RoundStartSeq: state.RoundStartSeq,
		MinSeq: t.minSeq, Lens: state.Cells.Lens, Vertices: t.vertices, Strong: t.strong, Costly: costly, Traced: s.suspects.traces(t),
		Unrivalled: t.alone && s.sparesReads(),
		EditSeq:    state.Changes.EditSeq, EditTask: s.editTask, Names: t.names,
	}
	switch t.kind {
	case certifier.KindClose, certifier.KindMerge:
		message.Contributions = state.Contributions
	case certifier.KindEdit:
		message.Changes = offer(state.Changes.Queue)
	case certifier.KindSettled:
		message.Unsettled = state.Changes.Unsettled
	}
	if s.spec.Locking() && !t.alone {
		message.Rivals = s.rivals(t)
	}
	return message
}
