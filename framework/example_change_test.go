package framework_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sanguine-graph/sanguine/apps/bfs"
	"github.com/sanguine-graph/sanguine/framework"
)

func ExampleJob_Change() {
	ctx := context.Background()
	client, err := framework.Open(ctx, framework.Config{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = client.Close() }()
	job, err := framework.Submit(ctx, client, "bfs", friends(), bfs.Program{Source: "ann"})
	if err != nil {
		log.Println(err)
		return
	}

	_, settlement, err := job.Change(ctx, framework.AddEdge("ann", "dee"))
	if err != nil {
		log.Println(err)
		return
	}
	for _, changed := range settlement.Values {
		fmt.Println(changed.Vertex, "is now at", changed.Value)
	}
	// Output: dee is now at 1
}
