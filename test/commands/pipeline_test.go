package commands_test

import (
	"fmt"
	"os"
	"strconv"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// relay is a user's pipeline. Each of its steps adds a vertex's degree, and leaves a line in a
// file, which shows what ran. While the file "hold" exists, it is held up where a parameter says.
type relay struct {
	framework.Pipeline[int]
	Hold string `param:"hold" help:"between or within steps"`
}

const relaySteps = 3

func (relay) Programs() []framework.App { return []framework.App{framework.NewApp("leg", "", leg{})} }

func (p relay) Run(steps *framework.Steps, g *graphs.Graph) ([]int, error) {
	sums := make([]int, g.NumVertices())
	for number := 1; number <= relaySteps; number++ {
		if number == 2 && p.Hold == "between" {
			holdUp()
		}
		result, err := framework.Step(steps, g, leg{Number: number, Holds: number == 2 && p.Hold == "within", From: sums})
		if err != nil {
			return nil, err
		}
		sums = result.Values
	}
	return sums, nil
}

func (relay) Validate(g *graphs.Graph) error {
	if g.Directed() {
		return fmt.Errorf("relay needs an undirected graph")
	}
	return nil
}

func (relay) Check(r *framework.Result[int]) error {
	for v, sum := range r.Values {
		if sum != relaySteps*r.Graph.Degree(v) {
			return fmt.Errorf("vertex %s has %d", r.Graph.Name(v), sum)
		}
	}
	return nil
}

func (relay) Describe(*framework.Result[int]) string { return "a fine relay" }

func (relay) Format(_ *framework.Result[int], sum int) string { return "sum " + strconv.Itoa(sum) }

type leg struct {
	Number int  `param:"number"`
	Holds  bool `param:"holds"`
	From   []int
}

func (p leg) Init(v framework.Vertex) int { return p.From[v.ID()] }

func (leg) Traits() framework.Traits { return framework.Traits{Synchronous: true} }

func (p leg) Update(v *framework.Scope[int]) error {
	v.Set(v.Value() + v.Degree())
	if v.ID() > 0 {
		return nil
	}
	if p.Holds {
		holdUp()
	}
	ran, _ := os.ReadFile("ran") // there is none at first
	return os.WriteFile("ran", fmt.Appendf(ran, "step %d\n", p.Number), 0o600)
}

// holdUp waits to be killed.
func holdUp() {
	if os.Remove("hold") == nil && os.WriteFile("held", nil, 0o600) == nil {
		select {}
	}
}
