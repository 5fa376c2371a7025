package ui

import (
	"context"
	"fmt"
	"net/http"
	"strconv"
	"sync"
	"time"

	"github.com/sanguine-graph/sanguine/internal/picture"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// The largest graphs that are drawn while they run. A saved picture may be larger.
const (
	maxNetworkVertices = 5000
	maxNetworkEdges    = 20_000
	maxGridCells       = job.MaxGlimpsed
	maxGridDegree      = 8
)

// What a drawing may cost while its job runs. The counts are for each second.
const (
	// replayedUpdates is far below what busy cores commit. A faster job whose leader gives no glimpse is drawn from its snapshots.
	replayedUpdates = 50_000
	shadedVertices  = 40_000
	frameInterval   = 200 * time.Millisecond
	// snapshotInterval is the least time between two frames of a job that is too fast to follow.
	snapshotInterval = 2 * time.Second
	// layoutWait is how long a job must have run, for each vertex, before a force layout is a small part of its time.
	layoutWait = 5 * time.Millisecond
)

// pageLayout is the part of a drawing that changes only with the graph.
type pageLayout struct {
	*picture.Layout
	Edition int             `json:"edition"`
	Names   []string        `json:"names,omitempty"`
	Edges   []int           `json:"edges,omitempty"` // the ends of each in turn
	Ramp    []picture.Color `json:"ramp,omitempty"`
}

// drawing follows a small job's values, and only when it is asked for a frame. While the job runs it
// asks the leader for them. Otherwise, or if that fails, it reads the journal with a certifier of its own.
type drawing struct {
	engine *cluster.Cluster
	stored inspect.Archive

	mutex    sync.Mutex
	layout   *pageLayout
	outcome  *program.Outcome // for its graph and order
	grid     bool
	program  program.Program // nil if this binary lacks it
	state    *certifier.State
	edition  int // how often the graph has been read again, for its changes
	frame    *frame
	advanced time.Time // when state last moved
	next     time.Time // when it may move again
}

// load reads the graph and its latest values, unless it is too large to draw.
func (d *drawing) load(ctx context.Context, status job.Status) error {
	size := d.stored.Spec.Graph
	if status.Changes != nil {
		size.Vertices = status.Changes.Vertices
		size.Edges = status.Changes.Edges
	}
	tooLarge := &pageLayout{Layout: &picture.Layout{Kind: picture.Summary}, Edition: d.edition}
	if size.Vertices > maxGridCells || size.Edges > max(maxNetworkEdges, maxGridDegree*size.Vertices) {
		d.layout = tooLarge
		return nil
	}
	outcome, state, err := d.read(ctx, status)
	if err != nil {
		return err
	}
	d.grid = picture.FindGrid(outcome.Input.Graph) != nil
	if !d.grid && (size.Vertices > maxNetworkVertices || size.Edges > maxNetworkEdges) {
		d.layout = tooLarge
		return nil
	}
	d.outcome = outcome
	d.state = state
	return nil
}

// read gives a pipeline no state.
func (d *drawing) read(ctx context.Context, status job.Status) (*program.Outcome, *certifier.State, error) {
	if d.stored.Spec.IsPipeline() {
		input, err := d.engine.PipelineInput(ctx, d.stored.Spec)
		return &program.Outcome{Input: input}, nil, err
	}
	read := d.stored.Latest
	if status.Changes != nil {
		read = d.stored.Current
	}
	state, err := read(ctx)
	if err != nil {
		return nil, nil, err
	}
	outcome, err := d.stored.Outcome(ctx, state)
	return outcome, state, err
}

// affordable reports whether a force layout would cost the job little. One across a WAN mostly waits.
func (d *drawing) affordable(status job.Status) bool {
	spec := d.stored.Spec
	return d.grid || status.Changes != nil || status.State != job.Running || status.Waiting != "" || spec.Settings.WAN != "" ||
		time.Since(spec.Created) > time.Duration(spec.Graph.Vertices)*layoutWait
}

// arrange leaves the layout nil while it is not affordable.
func (d *drawing) arrange(ctx context.Context, apps []program.App, status job.Status) (err error) {
	if d.layout == nil && d.outcome == nil {
		err = d.load(ctx, status)
	}
	if err != nil || d.layout != nil || !d.affordable(status) {
		return err
	}
	g := d.outcome.Input.Graph
	layout := &pageLayout{Edition: d.edition}
	if layout.Layout, err = picture.Arrange(g, nil); err != nil {
		return err
	}
	for v := range g.NumVertices() {
		layout.Names = append(layout.Names, g.Name(v))
	}
	if layout.Kind == picture.Network {
		for edge := range g.Edges() {
			layout.Edges = append(layout.Edges, edge.From, edge.To)
		}
	}
	const rampSteps = 14
	for step := range rampSteps + 1 {
		layout.Ramp = append(layout.Ramp, picture.RampColor(float64(step)/rampSteps))
	}
	d.program, _ = cluster.ProgramFor(d.stored.Spec, apps) // without it, frames show progress
	d.layout = layout
	d.advanced = time.Now().Add(-time.Second) // so that the first frame has a budget
	return nil
}

func (s *Server) serveLayout(w http.ResponseWriter, r *http.Request, found *watched, parts *parts) error {
	status, _ := found.latest()
	d := &parts.drawing
	d.mutex.Lock()
	err := d.arrange(r.Context(), s.config.Apps, status)
	layout := d.layout
	d.mutex.Unlock()
	if layout != nil {
		writeJSON(w, layout)
	} else if err == nil {
		w.WriteHeader(http.StatusNoContent)
	}
	return err
}

// serveFrame sends nothing to a page that has the latest frame.
func (s *Server) serveFrame(w http.ResponseWriter, r *http.Request, found *watched, parts *parts) error {
	status, _ := found.latest()
	latest, err := parts.drawing.frameAt(r.Context(), s.config.Apps, status)
	switch {
	case err != nil:
		return err
	case latest == nil || r.FormValue("has") == strconv.FormatUint(latest.Seq, 10):
		w.WriteHeader(http.StatusNoContent)
	default:
		writeJSON(w, latest)
	}
	return nil
}

// frameAt returns nil for a graph that is not drawn.
func (d *drawing) frameAt(ctx context.Context, apps []program.App, status job.Status) (*frame, error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if status.Changes != nil {
		return d.changedFrame(ctx, apps, status)
	}
	if err := d.arrange(ctx, apps, status); err != nil || d.layout == nil || d.outcome == nil {
		return nil, err
	}
	if d.stored.Spec.IsPipeline() {
		return d.pipelineFrame(ctx, apps, status)
	}
	if status.State == job.Running && d.frame != nil && time.Now().Before(d.next) {
		return d.frame, nil
	}
	latest, err := d.values(ctx, status)
	if err != nil {
		return nil, fmt.Errorf("following its values: %w", err)
	}
	fits := len(latest.Values) == len(d.outcome.Layout.Position) // unless a change has come since the status
	if fits && (d.frame == nil || d.frame.Seq < latest.Seq) {
		d.frame = shade(d.outcome, latest, d.program)
	}
	return d.frame, nil
}
