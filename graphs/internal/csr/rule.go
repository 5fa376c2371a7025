package csr

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// Rule says what weight an edge gets when it is given more than once.
type Rule int

// The rules. Last is the default.
const (
	Last Rule = iota
	First
	Min
	Max
	Sum
	Count
)

var ruleNames = []string{Last: "last", First: "first", Min: "min", Max: "max", Sum: "sum", Count: "count"}

func (r Rule) String() string { return ruleNames[r] }

// RuleNamed returns the rule of a name, and Last for "".
func RuleNamed(name string) (Rule, error) {
	at := slices.Index(ruleNames, strings.ToLower(name))
	if at < 0 && name != "" {
		return Last, fmt.Errorf("--repeated is first, last, min, max, sum or count, not %q", name)
	}
	return Rule(max(at, 0)), nil
}

// merge returns the weight of an edge from those that it was given, in order,
// and whether they differ. It is NaN only for a sum of opposite infinities.
func (r Rule) merge(given []float64) (weight float64, differ bool) {
	weight = NoWeight
	first := NoWeight
	unweighted := 0
	for _, x := range given {
		switch {
		case math.IsNaN(x):
			unweighted++
		case math.IsNaN(first):
			first = x
			weight = x
		default:
			differ = differ || x != first
			weight = r.combine(weight, x)
		}
	}
	switch {
	case r == Count, r == Sum && unweighted == len(given):
		return float64(len(given)), differ
	case r == Sum:
		return weight + float64(unweighted), differ
	case unweighted == len(given):
		return 1, false
	}
	return weight, differ
}

func (r Rule) combine(earlier, later float64) float64 {
	switch r {
	case First:
		return earlier
	case Min:
		return min(earlier, later)
	case Max:
		return max(earlier, later)
	case Sum:
		return earlier + later
	}
	return later
}
