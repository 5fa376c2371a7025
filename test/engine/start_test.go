package engine_test

import (
	"strings"
	"sync/atomic"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
)

// fickle starts otherwise once it is told to, though its updates stay the same.
type fickle struct{ otherValue, otherStart *atomic.Bool }

func (p fickle) Init(v framework.Vertex) bool { return v.Name() == "b" && p.otherValue.Load() }

func (p fickle) Starts(v framework.Vertex) bool { return v.Name() == "a" || p.otherStart.Load() }

func (fickle) Update(*framework.Scope[bool]) error { return nil }

func TestVerifyRunsInitAndStartsAgain(t *testing.T) {
	t.Parallel()
	p := fickle{new(atomic.Bool), new(atomic.Bool)}
	dir := t.TempDir()
	must(framework.Run(t.Context(), pathOf("a", "b"), p, framework.WithData(dir)))
	if err := framework.Verify(t.Context(), dir, p); err != nil {
		t.Fatal(err)
	}
	for _, change := range []*atomic.Bool{p.otherValue, p.otherStart} {
		change.Store(true)
		if err := framework.Verify(t.Context(), dir, p); err == nil || !strings.Contains(err.Error(), "the start") || !strings.Contains(err.Error(), `"b"`) {
			t.Errorf("want a mismatch at the start of b; got %v", err)
		}
		change.Store(false)
	}
}
