package ui

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/apps/weather"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

const (
	patience = 60 * time.Second
	// markup begins the name of every vertex of a crowded graph.
	markup = `<script>window.ran=1</script><img src=x>`
)

var (
	colorApp   = program.Handle(color.App()).App()
	weatherApp = program.Handle(weather.App()).App()
	// crowded makes tasks that are sure to conflict, and a job of a few seconds.
	crowded = job.Settings{WAN: "lab50", Batch: 2}
)

// stage is a real cluster, and a server on a free loopback port.
type stage struct {
	*Server
	tb     testing.TB
	engine *cluster.Cluster
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newStage(tb testing.TB, config Config) *stage {
	tb.Helper()
	if config.Metrics == "" {
		config.Page = "0"
	}
	s := &stage{Server: must(Listen(config)), tb: tb, engine: must(cluster.Embed(server.Config{}))}
	tb.Cleanup(func() {
		s.Close()
		if err := s.engine.Close(); err != nil {
			tb.Error(err)
		}
	})
	return s
}

func (s *stage) observe() { s.tb.Cleanup(s.Observe(s.tb.Context(), s.engine)) }

func crowdedGraph(vertices int) *graphs.Graph {
	g := must(graphs.PowerLawCluster(vertices, 3, 0.9, 1))
	builder := graphs.NewBuilder(false)
	for v := range vertices {
		builder.AddVertex(markup + strconv.Itoa(v))
	}
	for edge := range g.Edges() {
		builder.AddEdge(edge.From, edge.To)
	}
	return must(builder.Build())
}

func (s *stage) submit(app program.App, params map[string]string, g *graphs.Graph, settings job.Settings) *plan.Plan {
	p := must(plan.New(app, params, program.Input{Name: markup, Graph: g}, settings))
	p.Spec.ConcurrencyLimits = nil // the pacing that would keep a crowded job's conflicts rare
	must(s.engine.Submit(s.tb.Context(), p, 0))
	return p
}

// drive starts a job. What it returns waits for the job's last status.
func (s *stage) drive(p *plan.Plan) (wait func() job.Status) {
	ended := make(chan job.Status, 1)
	go func() {
		status, err := s.engine.Drive(s.tb.Context(), p.Spec, cluster.EveryRole(p.Spec, colorApp, weatherApp), nil)
		if err != nil && s.tb.Context().Err() == nil {
			s.tb.Error(err)
		}
		ended <- status
	}()
	wait = sync.OnceValue(func() job.Status { return <-ended })
	s.tb.Cleanup(func() { wait() })
	return wait
}

type answer struct {
	code   int
	header http.Header
	body   string
}

func ask(ctx context.Context, method, url string, edit func(*http.Request)) (answer, error) {
	request := must(http.NewRequestWithContext(ctx, method, url, nil))
	if edit != nil {
		edit(request)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return answer{}, err
	}
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(response.Body)
	return answer{response.StatusCode, response.Header, string(body)}, err
}

func (s *stage) get(path string) answer {
	return must(ask(s.tb.Context(), http.MethodGet, s.PageURL+path, nil))
}

func getJSON[T any](s *stage, path string) (value T) {
	s.tb.Helper()
	if got := s.get(path); json.Unmarshal([]byte(got.body), &value) != nil {
		s.tb.Fatalf("%s: status %d: %s", path, got.code, got.body)
	}
	return value
}

func eventually(tb testing.TB, what string, holds func() bool) {
	tb.Helper()
	for began := time.Now(); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Since(began) > patience {
			tb.Fatalf("gave up waiting until %s", what)
		}
	}
}

func (s *stage) awaitState(id string, state job.State) (detail *jobDetail) {
	s.tb.Helper()
	eventually(s.tb, "the job is "+string(state), func() bool {
		detail = getJSON[pageState](s, "api/state?job="+id).Job
		return detail != nil && detail.ID == id && detail.State == state
	})
	return detail
}
