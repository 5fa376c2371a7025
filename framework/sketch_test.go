package framework_test

import (
	"strings"
	"sync"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// sketch is a program made of functions. All but update may be left out.
type sketch[V any] struct {
	traits framework.Traits
	init   func(framework.Vertex) V
	starts func(framework.Vertex) bool
	update func(*framework.Scope[V])
}

func (s sketch[V]) Traits() framework.Traits       { return s.traits }
func (s sketch[V]) Starts(v framework.Vertex) bool { return s.starts == nil || s.starts(v) }

func (s sketch[V]) Init(v framework.Vertex) (value V) {
	if s.init != nil {
		value = s.init(v)
	}
	return value
}

func (s sketch[V]) Update(v *framework.Scope[V]) error {
	s.update(v)
	return nil
}

// replayed runs a program, and fails the test unless Verify agrees with the run.
func replayed[V any](t *testing.T, g *graphs.Graph, p framework.Program[V], with ...framework.Option) *framework.Result[V] {
	t.Helper()
	dir := t.TempDir()
	result, err := framework.Run(t.Context(), g, p, append([]framework.Option{framework.WithData(dir)}, with...)...)
	if err == nil {
		err = framework.Verify(t.Context(), dir, p)
	}
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// atOnce runs subtests side by side. They mostly wait for distant regions.
func atOnce(t *testing.T, tests map[string]func(*testing.T)) {
	var running sync.WaitGroup
	for name, test := range tests {
		running.Go(func() { t.Run(name, test) })
	}
	running.Wait()
}

func edgeList(t *testing.T, edges string, directed bool) *graphs.Graph {
	t.Helper()
	g, err := graphs.Read(strings.NewReader(edges), "test.edgelist", graphs.ReadOptions{Directed: directed})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func randomGraph(t *testing.T, vertices int, density float64) *graphs.Graph {
	t.Helper()
	g, err := graphs.ErdosRenyi(vertices, density, 1)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func failsWith[V any](t *testing.T, p framework.Program[V], reason string, with ...framework.Option) {
	t.Helper()
	if _, err := framework.Run(t.Context(), edgeList(t, "a b\nb c\n", false), p, with...); err == nil || !strings.Contains(err.Error(), reason) {
		t.Errorf("got the error %v, want one with %q", err, reason)
	}
}
