package msf

import (
	"iter"

	"github.com/sanguine-graph/sanguine/framework"
)

// join is one step of Borůvka's. Each vertex links to its nearest neighbour, and then finds
// where the links lead. They end at two vertices that chose each other, of which the first is the root.
type join struct{}

type link struct {
	Weight  float64 // of the edge to Nearest
	Nearest int32   // the vertex itself, if it has no neighbour
	Root    int32   // as far as the links have been followed
}

// hops is how many pointers an update follows. Each round shortens a path by that factor.
const hops = 32

func (join) Traits() framework.Traits { return framework.Traits{Synchronous: true} }

func (join) Init(v framework.Vertex) link { return link{Nearest: int32(v.ID()), Root: int32(v.ID())} }

func (join) Update(v *framework.Scope[link]) error {
	if v.Round() > 0 {
		jump(v)
		return nil
	}
	own := nearest(v, v.Value(), v.Out())
	if v.Directed() {
		own = nearest(v, own, v.In())
	}
	v.Set(own)
	v.Signal()
	return nil
}

// nearest breaks ties by ID, so that links form no cycle of more than two.
func nearest(v *framework.Scope[link], best link, neighbors iter.Seq2[framework.Neighbor[link], link]) link {
	none := int32(v.ID())
	for n := range neighbors {
		weight := n.Edge().Weight()
		id := int32(n.ID())
		if best.Nearest == none || weight < best.Weight || weight == best.Weight && id < best.Nearest {
			best = link{Weight: weight, Nearest: id, Root: id}
		}
	}
	return best
}

// jump is pointer jumping.
func jump(v *framework.Scope[link]) {
	own := v.Value()
	before := int32(v.ID())
	for range hops {
		after := v.At(int(own.Root)).Value().Root
		if after == own.Root || after == before {
			own.Root = min(own.Root, after)
			v.Set(own)
			return
		}
		before = own.Root
		own.Root = after
	}
	v.Set(own)
	v.Signal()
}
