package framework_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// Cycles labels each vertex with the greatest ID in its strongly connected component.
type Cycles struct{ framework.Pipeline[int] }

func (Cycles) Programs() []framework.App {
	return []framework.App{framework.NewApp("spread", "", Spread{})}
}

// Run settles some components in each pass, and goes on with the rest of the graph.
func (Cycles) Run(steps *framework.Steps, g *graphs.Graph) ([]int, error) {
	labels := make([]int, g.NumVertices())
	rest, ids := graphs.Subgraph(g, func(int) bool { return true })
	for rest.NumVertices() > 0 {
		ancestor, err := framework.Step(steps, rest, Spread{From: ids})
		if err != nil {
			return nil, err
		}
		alike := graphs.FilterEdges(rest, func(e graphs.Edge) bool { return ancestor.Values[e.From] == ancestor.Values[e.To] })
		descendant, err := framework.Step(steps, graphs.Reverse(alike), Spread{From: ids})
		if err != nil {
			return nil, err
		}
		// A vertex that leads back to its greatest ancestor is in that one's component.
		for v, id := range ids {
			labels[id] = ancestor.Values[v]
		}
		var kept []int
		rest, kept = graphs.Subgraph(rest, func(v int) bool { return ancestor.Values[v] != descendant.Values[v] })
		for v, was := range kept {
			ids[v] = ids[was]
		}
		ids = ids[:len(kept)]
	}
	return labels, nil
}

// Spread gives each vertex the greatest start value that can reach it.
type Spread struct{ From []int }

func (p Spread) Init(v framework.Vertex) int { return p.From[v.ID()] }

func (Spread) Update(v *framework.Scope[int]) error {
	for n, theirs := range v.Out() {
		if theirs < v.Value() {
			n.Set(v.Value())
			n.Signal()
		}
	}
	return nil
}

func ExamplePipeline() {
	g, err := graphs.Read(strings.NewReader("a b\nc d\nb a\nd c\nd a\n"), "links.txt", graphs.ReadOptions{Directed: true})
	if err != nil {
		log.Fatal(err)
	}
	result, err := framework.Run(context.Background(), g, Cycles{})
	if err != nil {
		log.Fatal(err)
	}
	for v, label := range result.Values {
		fmt.Println(g.Name(v), "is with", g.Name(label))
	}
	// Output:
	// a is with b
	// b is with b
	// c is with d
	// d is with d
}

func ExampleClient() {
	ctx := context.Background()
	client, err := framework.Open(ctx, framework.Config{}) // a URL or a Conn would name a fleet
	if err != nil {
		log.Fatal(err)
	}
	job, err := framework.Submit(ctx, client, "highest", friends(), Highest{})
	if err != nil {
		log.Fatal(err)
	}
	for status, err := range job.Watch(ctx) {
		if err != nil {
			log.Fatal(err)
		}
		if status.State != framework.Running {
			fmt.Println(status.State)
		}
	}
	result, err := job.Result(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Values[0])
	if err := client.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// done
	// 3
}
