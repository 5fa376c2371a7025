package predicate

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

// Predicate is a state that must never occur. It is checked for mistakes when it is put to use.
type Predicate predicate.Predicate

// New returns a predicate that is violated when all the conditions hold at once.
func New(name string, all ...Condition) Predicate {
	return Predicate{Name: name, Kind: predicate.Linear, Clauses: []predicate.Clause{clauseOf(all)}}
}

// Or returns a predicate that is also violated when all these conditions hold at once.
func (p Predicate) Or(all ...Condition) Predicate {
	p.Kind = predicate.Semilinear
	p.Clauses = append(slices.Clip(p.Clauses), clauseOf(all))
	return p
}

// SeenBy returns a predicate whose conditions count only when so many replicas show
// them. The default is one. A majority ignores what only lagging replicas show.
func (p Predicate) SeenBy(replicas int) Predicate {
	p.Views = replicas
	return p
}

func clauseOf(all []Condition) predicate.Clause {
	clause := make(predicate.Clause, len(all))
	for i, c := range all {
		clause[i] = c.condition
	}
	return clause
}

// Variable is a key or a vertex's value. It is compared as text, and as a number where both sides are numbers.
type Variable struct{ variable predicate.Variable }

// Key names a key of the store. One that was never written holds the empty text.
func Key(name string) Variable { return Variable{predicate.Variable{Name: name}} }

// Vertex names a vertex's value, as the job's results would print it.
func Vertex(name string) Variable { return Variable{predicate.Variable{Name: name, Vertex: true}} }

// Is holds when the variable has this value, as fmt.Sprint writes it.
func (v Variable) Is(value any) Condition { return v.compare(predicate.Equal, value) }

// IsNot holds when the variable has any other value.
func (v Variable) IsNot(value any) Condition { return v.compare(predicate.NotEqual, value) }

// Below holds when the variable is a number less than bound.
func (v Variable) Below(bound float64) Condition { return v.compare(predicate.Less, bound) }

// AtMost holds when the variable is a number no greater than bound.
func (v Variable) AtMost(bound float64) Condition { return v.compare(predicate.LessOrEqual, bound) }

// Above holds when the variable is a number greater than bound.
func (v Variable) Above(bound float64) Condition { return v.compare(predicate.Greater, bound) }

// AtLeast holds when the variable is a number no less than bound.
func (v Variable) AtLeast(bound float64) Condition { return v.compare(predicate.GreaterOrEqual, bound) }

func (v Variable) compare(op predicate.Op, value any) Condition {
	return Condition{predicate.Condition{Variable: v.variable, Op: op, Value: fmt.Sprint(value)}}
}

// Condition compares a variable with a constant.
type Condition struct{ condition predicate.Condition }

// InView labels a condition on a key. Those of a clause with the same label must
// hold at one replica; without a label each may hold at a different one.
func (c Condition) InView(label string) Condition {
	c.condition.View = label
	return c
}
