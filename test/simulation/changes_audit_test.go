package simulation

import (
	"context"
	"errors"
	"hash/crc32"
	"maps"
	"slices"
	"strings"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/simulator"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
	"github.com/sanguine-graph/sanguine/runtime/nodes/leader"
)

// run returns the first breach. judge is the certifier, or one with a planted bug.
func (s *stream) run(judge leader.Judge) error {
	objects := s.plan.Objects()[1:]
	graph := s.plan.Spec.Graph
	s.stored = blocks.NewGraph(blocks.NewDirectory(graph.Blocks, graph.Vertices), 0, func(index int) *blocks.Block {
		block, _ := blocks.DecodeAt(objects[index].Encode(), graph.Blocks, index, graph.Vertices) // it was just encoded
		return block
	})
	s.config.Judge = s.audited(judge)
	s.config.Wrap = s.tap
	outcome, err := simulator.Run(s.plan, s.config)
	switch {
	case errors.Is(err, simulator.ErrStalled):
		s.breach(progress, "%v", err)
	case err != nil:
		return errors.Join(s.first, err)
	case outcome.Status.State != job.Done:
		s.breach(serializable, "the job failed: %s", outcome.Status.Failure)
	default:
		s.checkEnd(outcome)
		s.checkExplained(outcome.Archive)
	}
	return s.first
}

func (s *stream) audited(judge leader.Judge) leader.Judge {
	return func(state *certifier.State, seq uint64, record *certifier.Record) certifier.Verdict {
		first, again := s.states[seq]
		if !again && s.feed == nil && state.Stage == certifier.Done {
			s.feed, _ = s.result(state)
			s.noteSettled(state)
		}
		verdict := judge(state, seq, record)
		s.states[seq] = crc32.ChecksumIEEE(state.Snapshot())
		switch {
		case again && first != s.states[seq]:
			s.breach(durable, "two leaders differ after record %d", seq)
		case again:
		case record.Kind == certifier.KindSettled && !verdict.Void:
			s.checkSettlement(state, record)
		case record.Kind == certifier.KindChange:
			s.lastChange = seq
		case record.Kind == certifier.KindEdit && state.FirstRound == state.Round && state.Stage == certifier.Updating && s.glitch != nil && len(state.Recoveries) == 0:
			s.glitch.left = 2
		case record.Kind == certifier.KindRestore && !verdict.Void:
			s.met["a recovery after a change"]++
		case record.Kind == certifier.KindTask && record.RoundStartSeq < state.Changes.EditSeq:
			s.met["a task that had the old edges"]++
		}
		return verdict
	}
}

// result checks a state that is done, and returns its values by name, and its graph.
func (s *stream) result(state *certifier.State) (values map[string]string, _ model) {
	values = map[string]string{}
	outcome, err := program.OutcomeOf(s.plan.Spec, s.stored, state)
	var result program.Result
	if err == nil {
		result, err = s.plan.Program.Finish(outcome)
	}
	if err == nil {
		_, err = result.Check()
	}
	if err != nil {
		s.breach(serializable, "after record %d: %v", state.Seq, err)
		return values, model{}
	}
	for v := range result.Graph().NumVertices() {
		values[result.Graph().Name(v)] = string(result.Values().Append(nil, v))
	}
	if edges := s.plan.Spec.Graph.Edges + state.Changes.AddedEdges; edges != result.Graph().NumEdges() {
		s.breach(serializable, "after record %d the job counts %d edges, and has %d", state.Seq, edges, result.Graph().NumEdges())
	}
	return values, modelOf(result.Graph())
}

func (s *stream) checkSettlement(state *certifier.State, record *certifier.Record) {
	settled, err := job.SettledOf(s.plan.Spec, state, record)
	if err != nil {
		s.breach(progress, "%v", err)
	}
	for _, outcome := range settled.Outcomes {
		s.checkOutcome(outcome)
	}
	for _, value := range settled.Values {
		old, had := s.feed[value.Vertex]
		s.feed[value.Vertex] = value.Text
		if value.Absent {
			delete(s.feed, value.Vertex)
		}
		if value.Absent && !had || had && !value.Absent && old == value.Text && !s.removes(settled) {
			s.breach(atMostOnce, "settlement %d tells of %+v, which is no news", settled.Number, value)
		}
	}
	values, graph := s.result(state)
	if !graph.equal(s.graph) {
		s.breach(serializable, "at settlement %d the graph is %v, and its changes make it %v", settled.Number, graph, s.graph)
	}
	if !maps.Equal(values, s.feed) {
		s.breach(durable, "at settlement %d the values are %v, and a follower has %v", settled.Number, values, s.feed)
	}
	s.noteSettled(state)
	s.checkGlitch(state)
	s.met["changes that settle together"] += len(settled.Outcomes) - 1
	if settled.Restarted {
		s.met["a start over"]++
	}
}

func (s *stream) checkGlitch(state *certifier.State) {
	if s.glitch == nil {
		return
	}
	s.spoilt = state.Counts.Unknown > 0
	if state.Watched[0].Text == "-1" && !s.spoilt {
		s.breach(noSilence, "the job settles at record %d with its predicate violated", state.Seq)
	}
}

// removes reports whether a vertex may have gone and come back, as a new one with its old value.
func (s *stream) removes(settled *job.Settled) bool {
	return slices.ContainsFunc(settled.Outcomes, func(o job.ChangeOutcome) bool { return o.RemovedVertices > 0 })
}

func (s *stream) checkOutcome(outcome job.ChangeOutcome) {
	change, due := s.sent[outcome.ID]
	delete(s.sent, outcome.ID)
	switch {
	case outcome.Repeated == due:
		s.breach(atMostOnce, "the outcome %+v is wrong about whether its change came before", outcome)
	case outcome.Repeated:
		s.met["a repeated change"]++
	case outcome.Refusal != "":
		s.met["a refusal"]++
		s.checkRefusal(change, outcome.Refusal)
	default:
		want := s.graph.apply(change)
		want.Seq = outcome.Seq
		want.ID = outcome.ID
		if outcome != want {
			s.breach(serializable, "the outcome is %+v, and should be %+v", outcome, want)
		}
	}
}

func (s *stream) checkRefusal(change job.Change, refusal string) {
	after := model{s.graph.directed, maps.Clone(s.graph.vertices), maps.Clone(s.graph.edges)}
	after.apply(change)
	unlucky := slices.ContainsFunc(change.Operations, func(o job.Operation) bool { return o.Weight == refusedWeight })
	watched := s.glitch != nil && strings.Contains(refusal, "a predicate names")
	if !unlucky && !watched && len(after.vertices) > 0 {
		s.breach(progress, "%s was refused for no fault of its own: %s", change.ID, refusal)
	}
}

func (s *stream) checkEnd(outcome *simulator.Outcome) {
	told := 0
	for _, settled := range outcome.Settled {
		told += len(settled.Outcomes)
	}
	if len(s.sent) > 0 || uint64(told) != outcome.Status.Changes.Taken {
		s.breach(durable, "%d changes were acknowledged and never settled, and %d of %d were told of", len(s.sent), told, outcome.Status.Changes.Taken)
	}
	if outcome.Status.Malformed > 0 {
		s.breach(progress, "the nodes dropped %d of each other's messages as malformed", outcome.Status.Malformed)
	}
	if s.spoilt || !s.plan.Spec.Settings.Mode.Certified() {
		return
	}
	if s.glitch != nil {
		s.glitch.left = 0 // for the replay
	}
	report, err := inspect.Verify(context.Background(), outcome.Archive, s.plan.Program)
	if err != nil || !report.Ended {
		s.breach(serializable, "verify covers %+v, and says: %v", report, err)
	}
	if report.After > 0 {
		s.met["a trimmed journal"]++
	}
}
