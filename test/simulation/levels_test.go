package simulation

import (
	"fmt"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

const levelRounds = 2

// levels is a pipeline whose graphs are derived, in each of the ways, from results that depend on the schedule.
// So a driver that read a step's result otherwise than the one before it would ask for another step.
type levels struct {
	framework.Pipeline[level]
	glitch *glitch
}

type level struct {
	Colour, Balance, Distance int32
	Sum                       uint32
	Spoilt                    bool
}

// Int is the value as predicates see it.
func (l level) Int() int64 { return tally{Sum: l.Sum, Spoilt: l.Spoilt}.Int() }

func (p levels) summing() neighbourSum { return neighbourSum{rounds: levelRounds, glitch: p.glitch} }

func (p levels) Programs() []framework.App {
	return []framework.App{
		framework.NewApp("sum", "", p.summing()), framework.NewApp("colour", "", colouring{}),
		framework.NewApp("bank", "", bank{phases: levelRounds}), framework.NewApp("spread", "", distances{runsOn: true}),
	}
}

func (p levels) Run(steps *framework.Steps, g *graphs.Graph) ([]level, error) {
	sums, err := framework.Step(steps, g, p.summing(), framework.WithPredicates(steps.Predicates()...))
	if err != nil {
		return nil, err
	}
	even := func(v int) bool { return sums.Values[v].Sum%2 == 0 }
	colours, err := framework.Step(steps, graphs.FilterEdges(g, func(e graphs.Edge) bool { return even(e.From) || even(e.To) }), colouring{})
	if err != nil {
		return nil, err
	}
	classes, into, err := graphs.Contract(g, colours.Values)
	if err != nil {
		return nil, err
	}
	accounts, err := framework.Step(steps, classes, bank{phases: levelRounds})
	if err != nil {
		return nil, err
	}
	result := make([]level, g.NumVertices())
	for v, sum := range sums.Values {
		result[v] = level{Sum: sum.Sum, Spoilt: sum.Spoilt, Colour: colours.Values[v], Balance: accounts.Values[into[v]].Balance}
	}
	solvent, original := graphs.Subgraph(graphs.Reverse(g), func(v int) bool { return result[v].Balance >= 0 })
	spread, err := framework.Step(steps, solvent, distances{runsOn: true})
	if err != nil {
		return nil, err
	}
	for v, distance := range spread.Values {
		result[original[v]].Distance = distance
	}
	return result, nil
}

func (levels) Check(r *framework.Result[level]) error {
	for e := range r.Graph.Edges() {
		from := r.Values[e.From]
		to := r.Values[e.To]
		if from.Colour == to.Colour && (from.Sum%2 == 0 || to.Sum%2 == 0) {
			return fmt.Errorf("neighbours %d and %d share a colour", e.From, e.To)
		}
	}
	balances := map[int32]int32{} // by colour
	for _, l := range r.Values {
		balances[l.Colour] = l.Balance
	}
	sum := int32(0)
	for _, balance := range balances {
		sum += balance
	}
	if sum != 0 {
		return fmt.Errorf("the colours hold %d in all", sum)
	}
	return nil
}
