package predicate

import (
	"errors"
	"fmt"
	"unicode/utf8"
)

// Kind selects the detection algorithm.
type Kind string

// The kinds of predicate.
const (
	Linear     Kind = "linear"     // one clause; the paper's Algorithm 1
	Semilinear Kind = "semilinear" // any number of clauses; its Algorithm 2
)

// Limits on a predicate.
const (
	MaxClauses    = 1024
	MaxConditions = 64 // in one clause
	MaxViews      = 64
	MaxText       = 4096 // bytes in a name or a value
)

// Predicate describes a violation: it is violated when any clause holds.
type Predicate struct {
	Name    string   `json:"name"`
	Kind    Kind     `json:"kind"`
	Clauses []Clause `json:"clauses"`
	// Views is how many replicas must show a term for it to hold. Zero means
	// one; a majority ignores what only lagging replicas show.
	Views int `json:"views,omitempty"`
}

// Clause holds when all its conditions do.
type Clause []Condition

// Validate says what, if anything, is wrong with p.
func (p Predicate) Validate() error {
	if p.Name == "" {
		return errors.New("predicate has no name")
	}
	if err := checkText("predicate's name", p.Name); err != nil {
		return err
	}
	if err := p.validateBody(); err != nil {
		return fmt.Errorf("predicate %q: %w", p.Name, err)
	}
	return nil
}

func (p Predicate) validateBody() error {
	switch {
	case p.Kind != Linear && p.Kind != Semilinear:
		return fmt.Errorf("type is %q; use linear or semilinear", p.Kind)
	case len(p.Clauses) == 0 || len(p.Clauses) > MaxClauses:
		return fmt.Errorf("has %d clauses; it needs 1 to %d", len(p.Clauses), MaxClauses)
	case p.Kind == Linear && len(p.Clauses) > 1:
		return errors.New("a choice of clauses is not linear; use the type semilinear")
	case p.Views < 0 || p.Views > MaxViews:
		return fmt.Errorf("views is %d; it must be 1 to %d", p.Views, MaxViews)
	}
	for i, clause := range p.Clauses {
		if err := clause.validate(); err != nil {
			return fmt.Errorf("clause %d: %w", i, err)
		}
	}
	return nil
}

func (c Clause) validate() error {
	if len(c) == 0 || len(c) > MaxConditions {
		return fmt.Errorf("has %d conditions; it needs 1 to %d", len(c), MaxConditions)
	}
	for _, condition := range c {
		if err := condition.validate(); err != nil {
			return err
		}
	}
	return nil
}

// Terms splits c into the groups of conditions that must hold at one replica:
// those with the same View; those on vertices; and the bounds and inequalities
// on one key. An equality on a key stands alone, so that, as in the paper, a
// clause can ask for two values of a key at once.
func (c Clause) Terms() []Clause {
	var terms []Clause
next:
	for _, condition := range c {
		for i, term := range terms {
			if readTogether(term[0], condition) {
				terms[i] = append(term, condition)
				continue next
			}
		}
		terms = append(terms, Clause{condition})
	}
	return terms
}

func readTogether(a, b Condition) bool {
	switch {
	case a.View != "" || b.View != "":
		return a.View == b.View
	case a.Vertex || b.Vertex:
		return a.Vertex == b.Vertex
	}
	return a.Name == b.Name && !a.isEquality() && !b.isEquality()
}

func checkText(what, text string) error {
	if len(text) > MaxText {
		return fmt.Errorf("%s is %d bytes long; the most is %d", what, len(text), MaxText)
	}
	if !utf8.ValidString(text) {
		return fmt.Errorf("%s %q is not UTF-8", what, text)
	}
	return nil
}
