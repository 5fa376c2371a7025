package release_test

import (
	"time"

	"github.com/sanguine-graph/sanguine/framework"
)

// keptApps are the programs of our own that the fixtures hold jobs of. They must not change.
func keptApps() []framework.App {
	return []framework.App{
		framework.NewApp("tolls", "keeps data on edges", tolls{}),
		framework.NewApp("stamps", "embeds a time in its value", stamps{}),
	}
}

const tollRounds = 3

var (
	tollsPaid = framework.NewEdgeData[[]int]()
	payments  = framework.Sum[int]()
)

// tolls has each vertex pay on its edges for some rounds, and then add up what its edges hold.
// The sums depend on no order, and tell an edge's direction.
type tolls struct{}

func (tolls) Traits() framework.Traits {
	return framework.Traits{EdgeData: tollsPaid, Aggregators: []framework.AnyAggregator{payments}}
}

func (tolls) Init(framework.Vertex) int { return 0 }

func (tolls) Update(v *framework.Scope[int]) error {
	if v.Round() < tollRounds {
		for neighbor := range v.Out() {
			edge := neighbor.Edge()
			tollsPaid.Set(edge, append(tollsPaid.Get(edge), v.ID()+v.Round()))
			payments.Add(v, 1)
		}
		v.Signal()
		return nil
	}
	sum := payments.Total(v)
	for neighbor := range v.In() {
		for _, toll := range tollsPaid.Get(neighbor.Edge()) {
			sum += toll
		}
	}
	v.Set(sum)
	return nil
}

// stamp has a field beside an embedded marshaler, which format 1 did not store.
type stamp struct {
	time.Time
	Degree int
}

type stamps struct{}

func (stamps) Init(framework.Vertex) stamp { return stamp{} }

func (stamps) Update(v *framework.Scope[stamp]) error {
	v.Set(stamp{Time: time.Unix(int64(v.ID()), 0).UTC(), Degree: v.Degree()})
	return nil
}
