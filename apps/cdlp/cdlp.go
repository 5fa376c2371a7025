// Package cdlp detects communities by label propagation, as LDBC Graphalytics defines it.
package cdlp

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// usualDegree is how many labels fit on the stack.
const usualDegree = 64

// New returns the program with the command line's defaults.
func New() Program { return Program{Iterations: 10} }

// App returns the program as the command line offers it.
func App() framework.App {
	return framework.NewApp("cdlp", "communities, by label propagation", New())
}

// Program gives each vertex the commonest label among its neighbours, and the least of those that tie.
// In a directed graph, a neighbour with an edge each way counts twice.
type Program struct {
	Iterations int `param:"iterations" help:"how many times the labels move"`
}

// Inputs asks for the edges alone.
func (Program) Inputs() framework.Inputs { return framework.Inputs{} }

// Traits asks for a synchronous round per iteration.
func (p Program) Traits() framework.Traits {
	return framework.Traits{Synchronous: true, Rounds: max(p.Iterations, 0)}
}

// Validate refuses a job with no end, since labels can swap for ever.
func (p Program) Validate(*graphs.Graph) error {
	if p.Iterations < 1 {
		return fmt.Errorf("iterations is %d, and must be at least 1", p.Iterations)
	}
	return nil
}

// Init labels a vertex with its name, if that is a plain whole number. Other names come before those, by ID.
func (Program) Init(v framework.Vertex) int64 { return firstLabel(v.Name(), v.ID()) }

func firstLabel(name string, id int) int64 {
	number, err := strconv.ParseUint(name, 10, 63)
	padded := len(name) > 1 && name[0] == '0'
	if err != nil || padded {
		return math.MinInt64 + int64(id)
	}
	return int64(number)
}

// Format writes the name of the vertex that a label came from.
func (p Program) Format(r *framework.Result[int64], label int64) string {
	return p.FormatNames(label, r.Graph.Name)
}

// FormatNames is Format for a job whose graph has changed.
func (Program) FormatNames(label int64, name func(id int) string) string {
	if label < 0 {
		return name(int(label - math.MinInt64))
	}
	return strconv.FormatInt(label, 10)
}

// Update moves one label.
func (Program) Update(v *framework.Scope[int64]) error {
	labels := make([]int64, 0, usualDegree)
	for _, label := range v.Out() {
		labels = append(labels, label)
	}
	if v.Directed() {
		for _, label := range v.In() {
			labels = append(labels, label)
		}
	}
	label := commonest(labels, v.Value())
	if label != v.Value() {
		v.Set(label)
	}
	v.Signal()
	return nil
}

// commonest returns the least of the labels that occur most. It sorts them.
func commonest(labels []int64, ifNone int64) int64 {
	slices.Sort(labels)
	best := ifNone
	longest := 0
	run := 0
	for i, label := range labels {
		if i > 0 && label != labels[i-1] {
			run = 0
		}
		run++
		if run > longest {
			best = label
			longest = run
		}
	}
	return best
}
