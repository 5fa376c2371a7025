package commands_test

import "github.com/sanguine-graph/sanguine/framework"

type (
	rate     struct{ Rate float64 }
	distance struct{ Km float64 }
	toll     struct {
		Price float64 `json:"price"`
		Payer string  `json:"payer"`
	}
)

var (
	rates     = framework.NewVertexAttributes[rate]()
	distances = framework.NewEdgeAttributes[distance]()
	tolls     = framework.NewEdgeData[toll]()
)

// tolling is a user's own app that reads attributes, and has a struct for each vertex and edge.
type tolling struct{}

func (tolling) Traits() framework.Traits {
	return framework.Traits{VertexAttributes: rates, EdgeAttributes: distances, EdgeData: tolls}
}

func (tolling) Inputs() framework.Inputs { return framework.Inputs{} }

func (tolling) Init(v framework.Vertex) toll { return toll{Payer: v.Name()} }

func (tolling) Update(v *framework.Scope[toll]) error {
	total := v.Value()
	for n := range v.Out() {
		price := rates.Get(v.Vertex).Rate * distances.Get(n.Edge()).Km
		tolls.Set(n.Edge(), toll{Price: price, Payer: v.Name()})
		total.Price += price
	}
	v.Set(total)
	return nil
}
