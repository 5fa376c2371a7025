package engine_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/simulator"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// changeOf reads lines such as "+ a b" and "- a".
func changeOf(lines ...string) (change job.Change) {
	for _, line := range lines {
		fields := strings.Fields(line)
		o := job.Operation{Op: map[string]job.Op{"+": job.AddVertex, "-": job.RemoveVertex}[fields[0]], From: fields[1]}
		if len(fields) > 2 {
			o.Op = map[string]job.Op{"+": job.AddEdge, "-": job.RemoveEdge}[fields[0]]
			o.To = fields[2]
		}
		change.Operations = append(change.Operations, o)
	}
	return change
}

// changed is a job that has been sent changes, one after another.
type changed struct {
	*simulator.Outcome
	state  *certifier.State
	result program.Result
}

func (p planned) changed(changes ...job.Change) changed {
	p.t.Helper()
	ctx := p.t.Context()
	outcome := must(simulator.Run(p.Plan, simulator.Config{Changes: changes, Stepwise: true, Sharing: 1}))
	if _, err := inspect.Verify(ctx, outcome.Archive, p.Program); err != nil {
		p.t.Fatal(err)
	}
	state := must(outcome.Archive.Final(ctx))
	return changed{outcome, state, must(p.Program.Finish(must(outcome.Archive.Outcome(ctx, state))))}
}

func (c changed) refusals() (refusals []string) {
	for _, settled := range c.Settled {
		refusals = append(refusals, settled.Outcomes[0].Refusal)
	}
	return refusals
}

func (c changed) values() (values []string) {
	for v := range c.result.Graph().NumVertices() {
		values = append(values, string(c.result.Values().Append(nil, v)))
	}
	slices.Sort(values)
	return values
}

type (
	place struct{ People *int }
	road  struct{ Label *string }
)

var (
	places = framework.NewVertexAttributes[place]()
	roads  = framework.NewEdgeAttributes[road]()
)

// surveying writes down all that a vertex can see of the graph.
type surveying struct{}

func (surveying) Traits() framework.Traits {
	return framework.Traits{VertexAttributes: places, EdgeAttributes: roads}
}

func (surveying) Init(framework.Vertex) string { return "" }

func shown[T any](optional *T) string {
	if optional == nil {
		return "?"
	}
	return fmt.Sprint(*optional)
}

func (surveying) Update(v *framework.Scope[string]) error {
	input, _ := v.Input()
	source, sink, _ := v.Terminals()
	text := fmt.Sprintf("%s side %d people %s input %g flow %s%s:",
		v.Name(), v.Side(), shown(places.Get(v.Vertex).People), input, v.At(source).Name(), v.At(sink).Name())
	for n := range v.Out() {
		text += fmt.Sprintf(" %s=%s", n.Name(), shown(roads.Get(n.Edge()).Label))
	}
	v.Set(text)
	return nil
}

const twoSided = `{"directed": true,
	"nodes": [{"id": "a", "people": 1}, {"id": "b", "people": 2}, {"id": "c", "people": 3}, {"id": "d", "people": 4}, {"id": "e", "people": 5}],
	"edges": [{"source": "a", "target": "b", "label": "ab"}, {"source": "b", "target": "a", "label": "ba"},
		{"source": "e", "target": "b", "label": "eb"}, {"source": "e", "target": "d", "label": "ed"}, {"source": "b", "target": "c", "label": "bc"}]}`

func TestAChangedGraphKeepsItsAttributesSidesInputsAndTerminals(t *testing.T) {
	g := must(graphs.Read(strings.NewReader(twoSided), "g.json", graphs.ReadOptions{}))
	g = must(must(g.WithSides([]uint8{0, 1, 0, 1, 0})).WithTerminals(4, 3))
	c := planJob(t, surveying{}, program.Input{Graph: g, Values: []float64{10, 20, 30, 40, 50}}, job.Settings{}).changed(
		changeOf("- c", "- a b"), changeOf("+ a b"), changeOf("+ a e"), changeOf("+ b f"), changeOf("- d"))

	want := []string{
		"a side 0 people 1 input 10 flow ed: b=?",
		"b side 1 people 2 input 20 flow ed: a=ba f=?",
		"d side 1 people 4 input 40 flow ed:",
		"e side 0 people 5 input 50 flow ed: b=eb d=ed",
		"f side 0 people ? input 0 flow ed:",
	}
	if got := c.values(); !slices.Equal(got, want) {
		t.Errorf("the updates saw\n%s", strings.Join(got, "\n"))
	}
	refusals := []string{"", "", `the graph has two sides, and the edge from "a" to "e" would stay on one`, "", `vertex "d" is the graph's source or sink`}
	if got := c.refusals(); !slices.Equal(got, refusals) {
		t.Errorf("the refusals are %q", got)
	}
	final := c.result.Graph()
	e, _ := final.Index("e")
	d, _ := final.Index("d")
	people, _ := final.VertexAttribute("people")
	labels, _ := final.EdgeAttribute("label")
	edge, _ := final.EdgeIndex(e, d)
	if source, _, _ := final.Terminals(); source != e || people.Number(e) != 5 || labels.Text(edge) != "ed" || final.Side(d) != 1 {
		t.Errorf("the result's graph has the source %d, %g people at e, and the label %q", source, people.Number(e), labels.Text(edge))
	}
}

var censuses = framework.NewVertexAttributes[struct{ People int }]()

type counting struct{ mending }

func (counting) Traits() framework.Traits { return framework.Traits{VertexAttributes: censuses} }

func TestAChangeThatCannotStandIsRefused(t *testing.T) {
	g := must(graphs.Read(strings.NewReader(twoSided), "g.json", graphs.ReadOptions{}))
	c := planJob(t, counting{}, program.Input{Graph: g}, job.Settings{}).changed(
		changeOf("- a b", "+ z"), changeOf("- a", "- b", "- c", "- d", "- e"), job.Change{Operations: []job.Operation{{}}}, changeOf("+ a c"))
	want := []string{
		`the new vertex "z" would lack the attribute "People"`, "the graph would have no vertices",
		"the change is malformed: operation 1: a vertex has no name", "",
	}
	if got := c.refusals(); !slices.Equal(got, want) || c.result.Graph().NumEdges() != g.NumEdges()+1 {
		t.Errorf("the refusals are %q, and the graph has %d edges", got, c.result.Graph().NumEdges())
	}
}

// A change's journal records, and so its round trips, do not depend on the graph's size.
func TestAChangeCostsFewSmallRecords(t *testing.T) {
	const mostRecords, mostBytes = 4, 600
	for _, side := range []int{4, 100} {
		g := must(graphs.Grid(side, side))
		c := planJob(t, mending{}, program.Input{Graph: g}, job.Settings{}).changed(changeOf("+ "+g.Name(0)+" x"), changeOf("+ "+g.Name(0)+" "+g.Name(2)))
		records := c.Journal[c.Settled[0].Seq:c.Settled[1].Seq]
		if size := len(slices.Concat(records...)); len(records) > mostRecords || size > mostBytes {
			t.Errorf("on %d vertices a change took %d records of %d bytes", g.NumVertices(), len(records), size)
		}
	}
}

var tolls = framework.NewEdgeData[int64]()

type mendingWithEdgeData struct{ mending }

func (mendingWithEdgeData) Traits() framework.Traits { return framework.Traits{EdgeData: tolls} }

func TestAnEndlessStreamTakesBoundedRoom(t *testing.T) {
	const window, steps = 10, 400
	random := rand.New(rand.NewPCG(1, 1))
	var changes []job.Change
	for step := range steps {
		changes = append(changes, changeOf(fmt.Sprintf("+ v%d v%d", step, step-random.IntN(window)), fmt.Sprintf("+ v%d hub", step), fmt.Sprintf("- v%d", step-window)))
	}
	c := planJob(t, mendingWithEdgeData{}, program.Input{Graph: star(3)}, job.Settings{SnapshotBytes: 100_000}).changed(changes...)

	const mostCells, mostRecords, mostSnapshotBytes = 10 * window, 200, 16_000
	if lens := c.state.Cells.Lens; lens[cells.Edits] > mostCells || lens[cells.EdgeData] > mostCells {
		t.Errorf("the columns have grown to %v", lens)
	}
	if size := len(c.state.Snapshot()); size > mostSnapshotBytes {
		t.Errorf("a snapshot takes %d bytes", size)
	}
	if snapshots := must(c.Archive.Snapshots(t.Context())); len(snapshots) > certifier.KeptSnapshots+2 {
		t.Errorf("the snapshots %v are kept", snapshots)
	}
	if _, err := c.Archive.Source.Record(t.Context(), uint64(len(c.Journal)-mostRecords)); err == nil {
		t.Errorf("of %d records, the journal keeps over %d", len(c.Journal), mostRecords)
	}
}

// wavering repairs otherwise each time that it is asked.
type wavering struct {
	mending
	calls *int32
}

func (p wavering) Changed(v *framework.Scope[int32], _ framework.Change[int32]) error {
	*p.calls++
	v.Set(100 + *p.calls)
	return nil
}

func TestVerifyFindsARepairThatDiffers(t *testing.T) {
	p := planJob(t, wavering{calls: new(int32)}, program.Input{Graph: star(3)}, job.Settings{})
	outcome := must(simulator.Run(p.Plan, simulator.Config{Changes: []job.Change{changeOf("+ 0 1")}}))
	_, err := inspect.Verify(t.Context(), outcome.Archive, p.Program)
	if mismatch, ok := errors.AsType[*inspect.Mismatch](err); !ok || !strings.HasPrefix(mismatch.Where, "the change to the graph") {
		t.Errorf("verify says: %v", err)
	}
}
