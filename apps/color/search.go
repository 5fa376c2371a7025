package color

import (
	"math"
	"math/rand/v2"
	"slices"
)

// noise is how far a colour's cost is scaled up or down at random, which keeps the search from circling.
const noise = 0.42

// A search does away with colours one at a time, by conflict optimization: a vertex without
// a colour takes the cheapest one from its rivals, who then queue for one in turn.
// Each move makes a vertex dearer to displace, so the hard ones settle first.
type search struct {
	problem
	random   *rand.Rand
	workLeft int
}

// withoutHighest looks for a proper colouring in which no free vertex has the highest of their colours.
func (s *search) withoutHighest(given []int32) (colors []int32, found bool) {
	colors = slices.Clone(given)
	highest := s.palette(colors) - 1
	prices := make([]float64, len(colors)) // of displacing each vertex
	var queue []uint32
	for v, free := range s.free {
		prices[v] = math.Inf(1)
		if free {
			prices[v] = 1
		}
		if free && colors[v] == highest {
			colors[v] = uncolored
			queue = append(queue, uint32(v))
		}
	}
	costs := make([]float64, highest)
	for ; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		rivals := s.rivals[v]
		s.workLeft -= len(rivals) + len(costs)
		clear(costs)
		for _, rival := range rivals {
			color := colors[rival]
			if color != uncolored && color < highest {
				costs[color] += prices[rival]
			}
		}
		colors[v] = s.cheapest(costs)
		if colors[v] == uncolored || s.workLeft < 0 {
			return nil, false
		}
		prices[v]++
		for _, rival := range rivals {
			if colors[rival] == colors[v] {
				colors[rival] = uncolored
				queue = append(queue, rival)
			}
		}
	}
	return colors, true
}

// cheapest returns uncolored if fixed rivals have every colour.
func (s *search) cheapest(costs []float64) int32 {
	best := int32(uncolored)
	least := math.Inf(1)
	for color, cost := range costs {
		cost *= 1 + noise*(2*s.random.Float64()-1)
		if cost < least {
			best = int32(color)
			least = cost
		}
	}
	return best
}
