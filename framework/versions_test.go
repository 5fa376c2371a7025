package framework_test

import (
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// adding is a program's first version.
type adding struct {
	idle
	By int `param:"by"`
}

func (p adding) Update(v *framework.Scope[int]) error {
	v.Set(v.Degree() + p.By)
	return nil
}

// multiplying is its second.
type multiplying struct {
	idle
	By      int `param:"by"`
	version string
	earlier []framework.Program[int]
}

func (p multiplying) Traits() framework.Traits { return framework.Traits{Version: p.version} }

func (p multiplying) Supersedes() []framework.Program[int] { return p.earlier }

func (p multiplying) Update(v *framework.Scope[int]) error {
	v.Set(v.Degree() * p.By)
	return nil
}

func onePair(t *testing.T) *graphs.Graph {
	t.Helper()
	g, err := graphs.Read(strings.NewReader("a b\n"), "pair", graphs.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestAKeptJobGetsTheVersionThatStartedIt(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	if _, err := framework.Run(t.Context(), onePair(t), adding{By: 5}, framework.WithData(dir)); err != nil {
		t.Fatal(err)
	}
	current := multiplying{By: 7, version: "2"}
	if err := framework.Verify(t.Context(), dir, current); err == nil || !strings.Contains(err.Error(), "needs version 0+") {
		t.Errorf("without the earlier version, got %v", err)
	}
	current.earlier = []framework.Program[int]{adding{}}
	if err := framework.Verify(t.Context(), dir, current); err != nil {
		t.Error(err)
	}
	result, err := framework.Run(t.Context(), onePair(t), current)
	if err != nil || result.Values[0] != 7 {
		t.Errorf("a new job gave %v, %v", result, err)
	}
}

func TestVersionsMustDiffer(t *testing.T) {
	t.Parallel()
	failsWith(t, multiplying{earlier: []framework.Program[int]{adding{}}}, "needs a Traits.Version of its own")
}

type mistypedOnPointer struct{ idle }

func (*mistypedOnPointer) Check(framework.Result[int]) error { return nil }

type checkedOnPointer struct{ idle }

func (*checkedOnPointer) Check(*framework.Result[int]) error { return nil }

func TestAnOptionalMethodOnAPointerReceiverIsNotIgnored(t *testing.T) {
	t.Parallel()
	failsWith(t, mistypedOnPointer{}, "must have the type")
	failsWith(t, &mistypedOnPointer{}, "must have the type")
	failsWith(t, checkedOnPointer{}, "has a pointer receiver")
}
