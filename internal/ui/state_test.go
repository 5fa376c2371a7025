package ui

import (
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/picture"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// sent is a layout or a frame, as far as the tests read it.
type sent struct {
	Kind     picture.Kind
	Colors   string
	Values   []string
	Progress bool
	Waiting  int
	Scale    *picture.Scale
}

func TestAJobThatEndedUnseenIsShownAsExplainTellsIt(t *testing.T) {
	t.Parallel()
	s := newStage(t, Config{Apps: []program.App{colorApp}})
	p := s.submit(colorApp, nil, crowdedGraph(120), crowded)
	s.drive(p)()
	s.observe()
	detail := s.awaitState(p.Spec.ID, job.Done)
	want := must(inspect.Explain(t.Context(), must(s.engine.Archive(p.Spec)), inspect.ExplainOptions{Limit: 8}))
	if len(detail.Contended) == 0 || !reflect.DeepEqual(detail.Contended, want.Contended) {
		t.Errorf("the contended vertices are\n%v\nand by the journal\n%v", detail.Contended, want.Contended)
	}
	if len(detail.Aborts) == 0 || len(detail.Violations) == 0 {
		t.Fatalf("it lists %d aborts and %d violations of %+v", len(detail.Aborts), len(detail.Violations), detail.Status)
	}
	for _, row := range append(detail.Aborts, detail.Violations...) {
		body := s.get("api/jobs/" + p.Spec.ID + "/conflicts/" + row.Key).body
		if !strings.Contains(body, `<rect class="locking"`) || strings.Contains(body, "<script") || !strings.Contains(body, "&lt;script&gt;") {
			t.Errorf("the timeline of %s is %s", row.Key, body)
		}
	}
	values := must(s.engine.Result(t.Context(), p)).Values()
	drawn := getJSON[sent](s, "api/jobs/"+p.Spec.ID+"/frame")
	for v := range 120 {
		if want := string(values.Append(nil, v)); drawn.Values[v] != want {
			t.Fatalf("vertex %d is drawn as %s, and its result is %s", v, drawn.Values[v], want)
		}
	}
}

func TestWhatIsDrawn(t *testing.T) {
	t.Parallel()
	s := newStage(t, Config{Apps: []program.App{weatherApp}})
	grid := s.submit(weatherApp, map[string]string{"steps": "50"}, must(graphs.Grid(50, 50)), job.Settings{}) // too many updates to replay
	large := s.submit(colorApp, nil, must(graphs.BarabasiAlbert(maxNetworkVertices+1, 2, 1)), job.Settings{})
	foreign := s.submit(colorApp, nil, crowdedGraph(30), crowded)
	s.observe()
	drawn := func(id, what string) sent { return getJSON[sent](s, "api/jobs/"+id+"/"+what) }
	if kind := drawn(large.Spec.ID, "layout").Kind; kind != picture.Summary || s.get("api/jobs/"+large.Spec.ID+"/frame").code != 204 {
		t.Errorf("a large graph is drawn as a %s", kind)
	}
	start := drawn(grid.Spec.ID, "frame")
	if f := drawn(foreign.Spec.ID, "frame"); !f.Progress || f.Waiting != 30 {
		t.Errorf("without its app, a job starts as %+v", f)
	}
	s.drive(grid)
	s.drive(foreign)
	s.awaitState(grid.Spec.ID, job.Done)
	s.awaitState(foreign.Spec.ID, job.Done)
	if end := drawn(grid.Spec.ID, "frame"); drawn(grid.Spec.ID, "layout").Kind != picture.HeatMap || end.Scale.High >= start.Scale.High {
		t.Errorf("the heat went from %+v to %+v", start.Scale, end.Scale)
	}
	if f := drawn(foreign.Spec.ID, "frame"); f.Waiting != 0 || strings.Contains(f.Colors, blank) {
		t.Errorf("without its app, a job ends as %+v", f)
	}
}

func TestJobsComeAndGo(t *testing.T) {
	t.Parallel()
	s := newStage(t, Config{})
	s.observe()
	p := s.submit(colorApp, nil, crowdedGraph(30), job.Settings{})
	s.awaitState(p.Spec.ID, job.Running)
	must(s.engine.Cancel(t.Context(), p.Spec.ID))
	if detail := s.awaitState(p.Spec.ID, job.Cancelled); detail.Status.Pending != 30 || detail.Share != nil {
		t.Errorf("a job that never ran is shown as %+v", detail)
	}
	must(s.engine.Resume(t.Context(), p.Spec.ID, 0))
	s.drive(p)()
	s.awaitState(p.Spec.ID, job.Done)
	if err := s.engine.Remove(t.Context(), p.Spec.ID); err != nil {
		t.Fatal(err)
	}
	eventually(t, "the job is gone", func() bool { return len(getJSON[pageState](s, "api/state").Jobs) == 0 })
}

func TestHistorySpansALongJob(t *testing.T) {
	const ticks = 100_000
	var h history
	var status job.Status
	for tick := range ticks {
		status = job.Status{State: job.Running, Active: 4 * ticks, Pending: 4*ticks - tick, Committed: uint64(tick)}
		h.add(time.Duration(tick)*100*time.Millisecond, status)
		if last := h.samples[len(h.samples)-1]; len(h.samples) > maxSamples || h.samples[0].At != 0 || last.Committed != uint64(tick) {
			t.Fatalf("after tick %d there are %d samples, up to %+v", tick, len(h.samples), last)
		}
	}
	for i := 1; i < len(h.samples); i++ {
		if gap := h.samples[i].At - h.samples[i-1].At; gap > 4*ticks/10/maxSamples {
			t.Errorf("sample %d comes after %g s", i, gap)
		}
	}
}
