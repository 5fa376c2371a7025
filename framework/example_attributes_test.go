package framework_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// trip names the edge attributes that the program needs.
type trip struct {
	Km    float64
	Speed float64 `attr:"max_speed"`
}

var trips = framework.NewEdgeAttributes[trip]()

// longestDrive finds the hours to each town's farthest neighbour.
type longestDrive struct{}

func (longestDrive) Traits() framework.Traits      { return framework.Traits{EdgeAttributes: trips} }
func (longestDrive) Init(framework.Vertex) float64 { return 0 }

func (longestDrive) Update(v *framework.Scope[float64]) error {
	hours := 0.0
	for n := range v.Neighbors() {
		way := trips.Get(n.Edge())
		hours = max(hours, way.Km/way.Speed)
	}
	v.Set(hours)
	return nil
}

func ExampleEdgeAttributes() {
	const table = "source,target,km,max_speed\nEly,York,200,100\nYork,Hull,60,120\n"
	g, _ := graphs.Read(strings.NewReader(table), "roads.csv", graphs.ReadOptions{})
	result, err := framework.Run(context.Background(), g, longestDrive{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(result.Values)
	// Output: [2 2 0.5]
}
