package framework_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/dominikbraun/graph"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// Highest spreads the greatest degree through each component.
type Highest struct{}

func (Highest) Init(v framework.Vertex) int { return v.Degree() }

func (Highest) Update(v *framework.Scope[int]) error {
	for _, theirs := range v.Neighbors() {
		if theirs > v.Value() {
			v.Set(theirs)
			v.SignalNeighbors()
		}
	}
	return nil
}

func friends() *graphs.Graph {
	g, err := graphs.Read(strings.NewReader("ann bob\nbob cy\ncy dee\ncy eve\nflo gus\n"), "friends.edgelist", graphs.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	return g
}

func ExampleRun() {
	result, err := framework.Run(context.Background(), friends(), Highest{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Values)
	fmt.Println(result.Value("ann"))
	// Output:
	// [3 3 3 3 3 1 1]
	// 3 true
}

func ExampleRunKeyed() {
	g := graph.New(graph.IntHash)
	for _, port := range []int{22, 80, 443, 8080} {
		if err := g.AddVertex(port); err != nil {
			log.Fatal(err)
		}
	}
	for _, port := range []int{443, 8080} {
		if err := g.AddEdge(80, port); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Println(framework.RunKeyed(context.Background(), g, Highest{}))
	// Output: map[22:0 80:2 443:2 8080:2] <nil>
}

// Share totals the degrees in round 0, and divides by the total in round 1.
type Share struct{}

var degrees = framework.Sum[int]()

func (Share) Traits() framework.Traits {
	return framework.Traits{Synchronous: true, Aggregators: []framework.AnyAggregator{degrees}}
}

func (Share) Init(framework.Vertex) float64 { return 0 }

func (Share) Update(v *framework.Scope[float64]) error {
	if v.Round() == 0 {
		degrees.Add(v, v.Degree())
		v.Signal()
	} else {
		v.Set(float64(v.Degree()) / float64(degrees.Total(v)))
	}
	return nil
}

func ExampleAggregator() {
	result, err := framework.Run(context.Background(), friends(), Share{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Values)
	// Output: [0.1 0.2 0.3 0.1 0.1 0.1 0.1]
}

// Guestbook has each end of an edge add its degree to it. No addition is lost, since each update is a transaction.
type Guestbook struct{}

var signed = framework.NewEdgeData[int]()

func (Guestbook) Traits() framework.Traits       { return framework.Traits{EdgeData: signed} }
func (Guestbook) Init(framework.Vertex) struct{} { return struct{}{} }

func (Guestbook) Update(v *framework.Scope[struct{}]) error {
	for n := range v.Neighbors() {
		signed.Set(n.Edge(), signed.Get(n.Edge())+v.Degree())
	}
	return nil
}

func ExampleEdgeData() {
	g := friends()
	result, err := framework.Run(context.Background(), g, Guestbook{})
	if err != nil {
		log.Fatal(err)
	}
	for e := range g.Edges() {
		sum, _ := signed.Final(result, e.From, e.To)
		fmt.Println(g.Name(e.From), g.Name(e.To), sum)
	}
	// Output:
	// ann bob 3
	// bob cy 5
	// cy dee 4
	// cy eve 4
	// flo gus 2
}
