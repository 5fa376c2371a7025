package programtest_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/framework/programtest"
)

type degrees struct{}

func (degrees) Init(framework.Vertex) int { return 0 }

func (degrees) Update(v scope) error {
	v.Set(v.Degree())
	return nil
}

func (degrees) Check(r *framework.Result[int]) error {
	for v, degree := range r.Values {
		if degree != r.Graph.Degree(v) {
			return fmt.Errorf("vertex %q has the wrong degree", r.Graph.Name(v))
		}
	}
	return nil
}

type repairedDegrees struct {
	degrees
	forgetsRemovals bool
}

func (p repairedDegrees) Changed(v scope, change framework.Change[int]) error {
	if len(change.Added) > 0 || !p.forgetsRemovals {
		v.Signal()
	}
	return nil
}

func TestTheCheckRunsAfterEachChange(t *testing.T) {
	programtest.Run(t, sample(t), repairedDegrees{})
	programtest.Run(t, sample(t), degrees{}, programtest.WithChanges(4))

	f := &failures{T: t}
	programtest.Run(f, sample(t), repairedDegrees{forgetsRemovals: true}, programtest.WithSeed(1))
	if !strings.Contains(f.message, "to the graph (") || !strings.Contains(f.message, `- "`) || !strings.Contains(f.message, "wrong degree") {
		t.Errorf("a repair that forgets removals gave: %q", f.message)
	}
}
