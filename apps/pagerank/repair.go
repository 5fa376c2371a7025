package pagerank

import (
	"errors"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

// Changed iterates on from the ranks as they stand, which are near the new ones.
// A set number of iterations defines its result by equal ranks at the start, so that starts over.
func (p Program) Changed(v *framework.Scope[float64], change framework.Change[float64]) error {
	if change.All == nil {
		return nil
	}
	leaving := map[int]bool{}
	resized := false
	for touched, change := range change.All {
		if err := p.validateChange(touched.Vertex, change); err != nil {
			return err
		}
		if change.Leaving {
			leaving[touched.ID()] = true
		}
		resized = resized || change.New || change.Leaving
	}
	if losesAllPreference(v, leaving) {
		return errors.New("no vertex of the personalisation would be left")
	}
	if p.Iterations > 0 {
		return framework.ErrStartOver
	}
	if resized {
		rescale(v, leaving)
	}
	for id := range v.NumVertices() {
		v.At(id).Signal()
	}
	return nil
}

func (p Program) validateChange(v framework.Vertex, change framework.Change[float64]) error {
	if !p.Weighted {
		return nil
	}
	if weight, _ := v.SelfLoop(); !isShare(weight) {
		return badWeight(v.Name(), v.Name(), weight)
	}
	for _, e := range slices.Concat(change.Added, change.Reweighted) {
		if e.Out && !isShare(e.Weight) {
			return badWeight(v.Name(), e.Name(), e.Weight)
		}
	}
	return nil
}

func losesAllPreference(v *framework.Scope[float64], leaving map[int]bool) (loses bool) {
	if len(leaving) == 0 {
		return false
	}
	for id := range v.NumVertices() {
		preference, _ := v.At(id).Input()
		if preference > 0 && !leaving[id] {
			return false
		}
		loses = loses || preference > 0
	}
	return loses
}

// rescale makes the ranks that stay sum to 1, which iterations keep but are slow to restore.
func rescale(v *framework.Scope[float64], leaving map[int]bool) {
	total := 0.0
	for id := range v.NumVertices() {
		if !leaving[id] {
			total += v.At(id).Value()
		}
	}
	for id := range v.NumVertices() {
		v.At(id).Set(v.At(id).Value() / total)
	}
}
