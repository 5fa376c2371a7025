package framework_test

import (
	"errors"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
)

type idle struct{}

func (idle) Init(framework.Vertex) int          { return 0 }
func (idle) Update(*framework.Scope[int]) error { return nil }

type (
	erring       struct{ idle }
	mistyped     struct{ idle }
	byPointer    struct{ idle }
	neverContent struct{ idle }
)

func (erring) Update(v *framework.Scope[int]) error {
	if v.Name() == "b" {
		return errors.New("too warm")
	}
	return nil
}

func (mistyped) Check(*framework.Result[int32]) error   { return nil }
func (*byPointer) Rank(framework.Vertex) int            { return 0 }
func (neverContent) Check(*framework.Result[int]) error { return errors.New("all zero") }

func TestFaultyProgramsGetAReason(t *testing.T) {
	t.Parallel()
	eachNeighbor := func(traits framework.Traits, visit func(framework.Neighbor[int])) sketch[int] {
		return sketch[int]{traits: traits, update: func(v *framework.Scope[int]) {
			for n := range v.Neighbors() {
				visit(n)
			}
		}}
	}
	synchronous := framework.Traits{Synchronous: true, EdgeData: edgeFlow}
	failsWith(t, erring{}, `vertex "b": too warm`)
	failsWith(t, sketch[int]{update: func(v *framework.Scope[int]) { v.Set(1 / (v.ID() - 2)) }}, `vertex "c": the program panicked at misuse_test.go`)
	failsWith(t, sketch[int]{init: func(framework.Vertex) int { panic("no start") }}, `vertex "a": the program panicked`)
	failsWith(t, sketch[int]{update: (*framework.Scope[int]).Signal}, "did not converge within the limit of 7 rounds", framework.WithMaxRounds(7))
	failsWith(t, sketch[int]{update: func(v *framework.Scope[int]) { stampSum.Add(v, 1) }}, "its Traits do not list")
	failsWith(t, eachNeighbor(framework.Traits{}, func(n framework.Neighbor[int]) { edgeFlow.Get(n.Edge()) }), "its Traits do not name")
	failsWith(t, eachNeighbor(synchronous, func(n framework.Neighbor[int]) { n.Set(1) }), "cannot write to a neighbour")
	failsWith(t, eachNeighbor(synchronous, func(n framework.Neighbor[int]) { edgeFlow.Set(n.Edge(), 1) }), "only an edge's source")
	failsWith(t, idle{}, "does not declare itself self-stabilizing", framework.WithMode(framework.LockFree))
	failsWith(t, idle{}, "1 input values for 3 vertices", framework.WithInput([]float64{1}))
	failsWith(t, sketch[*int]{}, "cannot be stored")
	failsWith(t, mistyped{}, "the method Check of framework_test.mistyped must have the type")
	failsWith(t, byPointer{}, "pass a pointer")
	failsWith(t, (*idle)(nil), "the program is nil")
}

func TestAFailedCheckStillGivesTheResult(t *testing.T) {
	t.Parallel()
	if r, err := framework.Run(t.Context(), edgeList(t, "a b\n", false), neverContent{}); !errors.Is(err, framework.ErrCheck) || r == nil {
		t.Errorf("got %v and the error %v, want a result and ErrCheck", r, err)
	}
}
