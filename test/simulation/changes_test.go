package simulation

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"hash/crc32"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/simulator"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/blocks"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
	"github.com/sanguine-graph/sanguine/runtime/nodes/leader"
)

var changeSeeds = flag.Uint64("change-seeds", 120, "how many seeds to simulate with changes to the graph")

// stream is a job that is sent changes, from its start on and under faults.
type stream struct {
	findings
	plan   *plan.Plan
	config simulator.Config
	stored *blocks.Graph

	states map[uint64]uint32 // a checksum of the first leader's state after each record
	graph  model             // as the settled changes leave it
	sent   map[string]job.Change
	feed   map[string]string // the values as a follower of the settlements has them

	met map[string]int // the cases that the seeds must meet with
}

func newStream(seed uint64, met map[string]int) (*stream, error) {
	random := rand.New(rand.NewPCG(seed, 2))
	s := &stream{states: map[uint64]uint32{}, sent: map[string]job.Change{}, met: met}
	s.config = simulator.Config{
		Seed: seed, Limit: progressBound, MaxEvents: maxEvents, Faults: simulator.RandomFaults(random), Standbys: random.IntN(3),
		Sharing: pick(random, 0, 0, 0.5, 1), MessageBytes: pick(random, 0, 0, 0, 64), MemoryBudget: pick(random, 0, 0, 0, 2048),
		Pause: pick(random, 0, time.Millisecond, 100*time.Millisecond, time.Second), Stepwise: random.IntN(3) == 0,
	}
	settings := drawSettings(random)
	for !settings.Mode.Certified() {
		settings = drawSettings(random)
	}
	vertices := 2 + random.IntN(30)
	settings.Seed = seed
	settings.Batch = 1 + vertices/pick(random, 3, 6, 12)
	settings.PageCells = pick(random, 0, 1, 1+vertices/4)
	g, err := drawGraph(random, vertices, random.IntN(3) == 0)
	if err != nil {
		return nil, err
	}
	s.graph = modelOf(g)
	s.drawChanges(random, simulator.RandomChanges(random, g, 1+random.IntN(12)))
	s.plan, err = plan.New(program.Handle(drawChangedApp(random)).App(), nil, program.Input{Graph: g}, settings)
	return s, err
}

func drawChangedApp(random *rand.Rand) framework.App {
	switch random.IntN(8) {
	case 0:
		return framework.NewApp("mending", "", mending{})
	case 1: // these two run again from their start
		return framework.NewApp("neighbour-sum", "", neighbourSum{rounds: 2, synchronous: true, aggregates: true})
	case 2:
		return framework.NewApp("colouring", "", colouring{})
	}
	return framework.NewApp("signing", "", signing{synchronous: random.IntN(3) == 0, runsOn: random.IntN(3) == 0, startsOver: random.IntN(6) == 0})
}

func (s *stream) drawChanges(random *rand.Rand, changes []job.Change) {
	for _, change := range changes {
		for i := range change.Operations {
			if o := &change.Operations[i]; o.Op == job.AddEdge && random.IntN(4) == 0 {
				o.Weighted = true
				o.Weight = pick[float64](random, 1, 2, 3, 0.5, refusedWeight)
			}
		}
		s.sent[change.ID] = change
		s.config.Changes = append(s.config.Changes, change)
		if random.IntN(8) == 0 {
			s.config.Changes = append(s.config.Changes, pick(random, s.config.Changes...))
		}
	}
}

// run returns the first breach. judge is the certifier, or one with a planted bug.
func (s *stream) run(judge leader.Judge) error {
	objects := s.plan.Objects()[1:]
	graph := s.plan.Spec.Graph
	s.stored = blocks.NewGraph(blocks.NewDirectory(graph.Blocks, graph.Vertices), 0, func(index int) *blocks.Block {
		block, _ := blocks.DecodeAt(objects[index].Encode(), graph.Blocks, index, graph.Vertices) // it was just encoded
		return block
	})
	s.config.Judge = s.audited(judge)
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
	}
	return s.first
}

func (s *stream) audited(judge leader.Judge) leader.Judge {
	return func(state *certifier.State, seq uint64, record *certifier.Record) certifier.Verdict {
		first, again := s.states[seq]
		if !again && s.feed == nil && state.Stage == certifier.Done {
			s.feed, _ = s.result(state)
		}
		verdict := judge(state, seq, record)
		s.states[seq] = crc32.ChecksumIEEE(state.Snapshot())
		switch {
		case again && first != s.states[seq]:
			s.breach(durable, "two leaders differ after record %d", seq)
		case again:
		case record.Kind == certifier.KindSettled && !verdict.Void:
			s.checkSettlement(state, record)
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
	s.met["changes that settle together"] += len(settled.Outcomes) - 1
	if settled.Restarted {
		s.met["a start over"]++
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
	if !unlucky && len(after.vertices) > 0 {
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
	report, err := inspect.Verify(context.Background(), outcome.Archive, s.plan.Program)
	if err != nil || !report.Ended {
		s.breach(serializable, "verify covers %+v, and says: %v", report, err)
	}
	if report.After > 0 {
		s.met["a trimmed journal"]++
	}
}

func runStream(seed uint64, judge leader.Judge, met map[string]int) error {
	s, err := newStream(seed, met)
	if err != nil {
		return err
	}
	if err := s.run(judge); err != nil {
		return fmt.Errorf("seed %d, %s with %+v: %w", seed, s.plan.Spec.App, s.plan.Spec.Settings, err)
	}
	return nil
}

func TestChanges(t *testing.T) {
	met := map[string]int{}
	for seed := *first; seed < *first+*changeSeeds; seed++ {
		if err := runStream(seed, (*certifier.State).Judge, met); err != nil {
			t.Fatalf("%v\nto replay: go test ./test/simulation -run TestChanges -change-seeds 1 -first %d", err, seed)
		}
	}
	t.Log(met)
	for _, what := range []string{"a task that had the old edges", "changes that settle together", "a start over", "a repeated change", "a refusal", "a trimmed journal"} {
		if met[what] == 0 && *changeSeeds >= 100 {
			t.Errorf("no seed met with %s", what)
		}
	}
}

// commitOnStaleEdges takes a task from before the last change for one of this round.
func commitOnStaleEdges(state *certifier.State, seq uint64, record *certifier.Record) certifier.Verdict {
	if record.Kind == certifier.KindTask && record.RoundStartSeq < state.Changes.EditSeq {
		record = copyOf(record)
		record.RoundStartSeq = state.RoundStartSeq
		record.ReadAt = state.Seq
	}
	return state.Judge(seq, record)
}

func TestACommitOnStaleEdgesIsCaught(t *testing.T) {
	for seed := range uint64(searchLimit) {
		if err := runStream(seed, commitOnStaleEdges, map[string]int{}); errors.Is(err, serializable) && runStream(seed, (*certifier.State).Judge, map[string]int{}) == nil {
			t.Log(err)
			return
		}
	}
	t.Errorf("none of %d seeds found the invariant %q broken", searchLimit, serializable)
}
