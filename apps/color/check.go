package color

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

// Check tests that the colouring is complete and proper.
func (Program) Check(r *framework.Result[int32]) error {
	for v, color := range r.Values {
		if color < 0 || color > colorMask {
			return fmt.Errorf("vertex %q has no final colour", r.Graph.Name(v))
		}
		for _, n := range r.Graph.Out(v) {
			if r.Values[n] == color {
				return fmt.Errorf("neighbours %q and %q both have colour %d", r.Graph.Name(v), r.Graph.Name(int(n)), color)
			}
		}
	}
	return nil
}

// Describe counts the colours.
func (Program) Describe(r *framework.Result[int32]) string {
	if highest := slices.Max(r.Values); highest > 0 {
		return fmt.Sprintf("%d colours", highest+1)
	}
	return "1 colour"
}
