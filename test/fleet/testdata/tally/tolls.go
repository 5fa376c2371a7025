package main

import "github.com/sanguine-graph/sanguine/framework"

var (
	towns = framework.NewVertexAttributes[struct{ Rate float64 }]()
	roads = framework.NewEdgeAttributes[struct{ Km float64 }]()
)

// tolls adds up what a town's roads cost, each at the rate of the town at its other end.
type tolls struct{}

func (tolls) Traits() framework.Traits {
	return framework.Traits{VertexAttributes: towns, EdgeAttributes: roads}
}

func (tolls) Init(framework.Vertex) float64 { return 0 }

func (tolls) Update(v *framework.Scope[float64]) error {
	total := 0.0
	for n := range v.Neighbors() {
		total += towns.Get(n.Vertex).Rate * roads.Get(n.Edge()).Km
	}
	v.Set(total)
	return nil
}
