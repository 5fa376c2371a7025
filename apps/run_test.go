package apps_test

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// sideBySide runs subtests all at once. They mostly wait, so t.Parallel's one per core would idle.
type sideBySide struct {
	t       *testing.T
	running sync.WaitGroup
}

func (s *sideBySide) run(name string, test func(t *testing.T)) {
	s.running.Go(func() { s.t.Run(name, test) })
}

// nearAndFar runs a test on one machine, and across three regions in tasks of the given size.
func (s *sideBySide) nearAndFar(name string, batch int, test func(t *testing.T, with ...framework.Option)) {
	s.run(name+"/near", func(t *testing.T) { test(t) })
	s.run(name+"/aws", func(t *testing.T) {
		test(t, framework.WithWAN("aws"), framework.WithWorkers(3), framework.WithBatch(batch))
	})
}

func together(t *testing.T, start func(s *sideBySide)) {
	t.Parallel()
	s := &sideBySide{t: t}
	defer s.running.Wait()
	start(s)
}

// run fails the test unless the job ends and passes its own check.
func run[V any](t *testing.T, g *graphs.Graph, p framework.Program[V], with ...framework.Option) *framework.Result[V] {
	t.Helper()
	result, err := framework.Run(t.Context(), g, p, with...)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// verified is run, and a replay that must agree.
func verified[V any](t *testing.T, g *graphs.Graph, p framework.Program[V], with ...framework.Option) *framework.Result[V] {
	t.Helper()
	dir := t.TempDir()
	result := run(t, g, p, append([]framework.Option{framework.WithData(dir)}, with...)...)
	if err := framework.Verify(t.Context(), dir, p); err != nil {
		t.Fatal(err)
	}
	return result
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parse(edges string, directed bool) *graphs.Graph {
	return must(graphs.Read(strings.NewReader(edges), "test.edgelist", graphs.ReadOptions{Directed: directed}))
}

func dataFile(t *testing.T, path ...string) string {
	t.Helper()
	dir := os.Getenv("SANGUINE_TESTDATA")
	if dir == "" {
		t.Skip("SANGUINE_TESTDATA is not set")
	}
	return filepath.Join(dir, filepath.Join(path...))
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got the error %v, want one with %q", err, part)
	}
}
