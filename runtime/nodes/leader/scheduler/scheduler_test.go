package scheduler

import (
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// An adversary ends tasks in any order, and lets any vertex lose unless its task has no rival.
// Tasks in flight together must lock against each other, and the round must still end.
func TestRivalsAreCoveredAndNoVertexStarves(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 80).Draw(t, "vertices")
		spec := &job.Spec{Graph: job.Graph{Vertices: n}, Hubs: rapid.IntRange(0, n/4).Draw(t, "hubs")}
		spec.Settings.Batch = rapid.IntRange(1, 9).Draw(t, "batch")
		pending := cells.NewSet(n)
		pending.Fill()
		start := cells.NewDraft(cells.NewView(cells.FormatsFor(1, 0)))
		start.Grow(cells.Values, n)
		state := certifier.NewState(certifier.Rules{}, start, pending)
		roster := NewRoster(1)
		roster.Heard(node.Address{Role: node.Worker}, &wire.WorkerBeat{Capacity: rapid.IntRange(1, 12).Draw(t, "slots")})
		c := New(spec, state, roster)
		var flying []*wire.Task
		for steps := 0; !state.Ended(); steps++ {
			c.Dispatch(0, func(_ int, task *wire.Task) {
				for _, other := range flying {
					if !covers(task, other) || !covers(other, task) {
						t.Fatalf("%+v and %+v fly together without locks", task, other)
					}
				}
				flying = append(flying, task)
				if len(task.Vertices) > max(spec.Settings.Batch, spec.Hubs) {
					t.Fatalf("%+v is too large", task)
				}
			})
			if len(flying) == 0 || steps > (maxTries+1)*n {
				t.Fatalf("stuck after %d steps with %d vertices pending", steps, state.Pending.Len())
			}
			at := rapid.IntRange(0, len(flying)-1).Draw(t, "next")
			task := flying[at]
			flying = slices.Delete(flying, at, at+1)
			record := certifier.Record{Kind: certifier.KindTask, Task: task.ID}
			for _, vertex := range task.Vertices {
				if len(task.Rivals) == 0 || rapid.Bool().Draw(t, "wins") {
					record.Vertices = append(record.Vertices, vertex)
					record.Ends = append(record.Ends, record.End())
				} else {
					record.Losers = append(record.Losers, vertex)
				}
			}
			c.Judged(&record, state.Judge(state.Seq+1, &record))
		}
	})
}

func covers(task, other *wire.Task) bool {
	return !slices.ContainsFunc(other.Vertices, func(v uint32) bool { return !task.Rivals.Has(v) })
}

func TestAdapterDoesNotFlap(t *testing.T) {
	// The worst case: trouble whenever the store is weak, and none on quorums.
	a := adapter{threshold: 0.1}
	const samples = 1000
	for range samples {
		aborted := 0
		if !a.strong {
			aborted = leastSample
		}
		a.observe(leastSample, aborted, 0, 0)
	}
	if a.switches < 4 || a.switches > 20 {
		t.Fatalf("%d switches in %d samples", a.switches, samples)
	}
	// A share between the two thresholds changes nothing, from either side.
	for _, strong := range []bool{false, true} {
		a := adapter{threshold: 0.1, strong: strong, patience: 2}
		for range samples {
			a.observe(1000, 70, 0, 0)
		}
		if a.switches != 0 {
			t.Fatalf("%d switches", a.switches)
		}
	}
}

func TestCostlyProgramsGetShortTasks(t *testing.T) {
	var c cost
	for _, step := range []struct {
		updates int
		took    time.Duration
		size    int
	}{
		{1000, time.Millisecond, 500},
		{1000, time.Second, 101},
		{1, time.Millisecond, 101}, // too short to tell
		{1000, time.Millisecond, 500},
	} {
		c.observe(&certifier.Record{Kind: certifier.KindTask, Updates: certifier.Updates{Vertices: make([]uint32, step.updates)}, Times: certifier.Times{Computed: step.took}})
		if size, _ := c.taskSize(500); size != step.size {
			t.Fatalf("after %+v the size is %d", step, size)
		}
	}
}

func TestAHotSpotKeepsTheWindowShutForLonger(t *testing.T) {
	const capacity, verdicts = 8, 1000
	w := window{share: 1}
	wasted := 0
	for range verdicts {
		returned := 0
		if w.size(capacity) > 1 {
			returned = 1
		}
		wasted += returned
		w.observe(1, returned, 1)
	}
	if wasted > verdicts/10 {
		t.Errorf("%d of %d tasks came back", wasted, verdicts)
	}
}

// runRound takes a round of a large job to its end, with each update taking so long, and returns its tasks.
func runRound(t *testing.T, rules certifier.Rules, regions int, each time.Duration) (tasks []*wire.Task) {
	const vertices = 8 * int(trivialEvidence/trivialUpdate)
	spec := &job.Spec{Graph: job.Graph{Vertices: vertices}, Elastic: true}
	spec.Settings.Batch = 1024
	pending := cells.NewSet(vertices)
	pending.Fill()
	start := cells.NewDraft(cells.NewView(cells.FormatsFor(1, 0)))
	start.Grow(cells.Values, vertices)
	state := certifier.NewState(rules, start, pending)
	roster := NewRoster(regions)
	for id := range uint64(regions) {
		roster.Heard(node.Address{Role: node.Worker, ID: id}, &wire.WorkerBeat{Capacity: 4})
	}
	c := New(spec, state, roster)
	for ended := 0; !state.Ended(); ended++ {
		c.Dispatch(0, func(_ int, task *wire.Task) {
			tasks = append(tasks, task)
			flying := tasks[ended:]
			if len(flying) > 1 && slices.ContainsFunc(flying, func(task *wire.Task) bool { return task.Unrivalled }) {
				t.Fatalf("task %d was promised no rival, or is one", len(tasks))
			}
		})
		task := tasks[ended]
		record := certifier.Record{Kind: certifier.KindTask, Task: task.ID, ReadAt: state.Seq}
		record.Vertices = task.Vertices
		record.Ends = make([]certifier.End, len(task.Vertices))
		record.Times.Computed = time.Duration(len(task.Vertices)) * each
		c.Judged(&record, state.Judge(state.Seq+1, &record))
	}
	return tasks
}

func TestOnlyATrivialProgramNearbyRunsInLongTasksAlone(t *testing.T) {
	for name, c := range map[string]struct {
		rules   certifier.Rules
		regions int
		each    time.Duration
		alone   bool
	}{
		"trivial":         {certifier.Rules{}, 1, trivialUpdate / 2, true},
		"dearer":          {certifier.Rules{}, 1, 2 * trivialUpdate, false},
		"across a WAN":    {certifier.Rules{}, 3, trivialUpdate / 2, false},
		"with a recovery": {certifier.Rules{Recovery: certifier.Rewind}, 1, trivialUpdate / 2, false},
		"uncertified":     {certifier.Rules{SkipReadValidation: true}, 1, trivialUpdate / 2, false},
	} {
		tasks := runRound(t, c.rules, c.regions, c.each)
		long := slices.ContainsFunc(tasks, func(task *wire.Task) bool { return task.Unrivalled && len(task.Vertices) == job.MaxBatch })
		if long != c.alone || tasks[0].Unrivalled {
			t.Errorf("%s: of %d tasks, one was long and alone: %t", name, len(tasks), long)
		}
	}
}

func TestOneTaskOfHubsCanShowThatAProgramIsTrivial(t *testing.T) {
	const hubs = 100
	for reads, want := range map[time.Duration]bool{hubs: false, trivialEvidence / trivialRead: true} {
		var c cost
		c.weigh(hubs, reads, reads*trivialRead/2)
		if c.trivial != want {
			t.Errorf("after %d reads, trivial is %t", reads, c.trivial)
		}
	}
}
