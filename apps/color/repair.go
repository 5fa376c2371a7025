package color

import (
	"fmt"

	"github.com/sanguine-graph/sanguine/framework"
)

// changed counts the changes at its key 0, so that further passes know to leave the colours be.
var changed = framework.NewSharedTotals()

// Changed moves one vertex of each pair that an added edge has made clash, and no other.
// Every new pair of rivals includes an end of such an edge.
func (p Program) Changed(v *framework.Scope[int32], change framework.Change[int32]) error {
	if p.Passes > 1 {
		changed.Add(v, 0, 1)
	}
	return p.partRivals(v.At(v.ID()), change, isFixed)
}

func (p Program) partRivals(v framework.Ref[int32], change framework.Change[int32], stays func(framework.Vertex) bool) error {
	own := v.Value()
	if len(change.Added) == 0 || own == uncolored {
		return nil
	}
	for rival, color := range p.rivals(v) {
		switch {
		case color != own:
		case stays(v.Vertex) && stays(rival.Vertex):
			return fmt.Errorf("it and %q are both fixed at colour %d, and would clash", rival.Name(), own)
		case stays(v.Vertex) || !stays(rival.Vertex) && rival.Degree() < v.Degree():
			rival.Set(p.leastFreeOfRivals(rival.Ref()))
		default:
			v.Set(p.leastFreeOfRivals(v))
			return nil
		}
	}
	return nil
}
