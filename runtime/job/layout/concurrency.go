package layout

import (
	"slices"

	"github.com/sanguine-graph/sanguine/graphs"
)

const (
	samplesPerRange = 96
	mostRanges      = 128
	// Ranges start at one batch and grow by one part in rangeGrowth, since the limit rises fastest just after the hubs.
	rangeGrowth = 4
)

// ConcurrencyLimit holds for a range of positions, up to the next one's.
type ConcurrencyLimit struct {
	From uint32 `json:"from"`
	// Vertices is how many of those that follow can run beside one of the range's batches.
	Vertices int `json:"room"`
}

// ConcurrencyLimits estimates, from a sample, how many vertices can run beside a batch
// before each of its vertices has, on average, so many edges to them.
func (l *Layout) ConcurrencyLimits(g *graphs.Graph, batch int, rivals float64) (limits []ConcurrencyLimit) {
	n := len(l.Vertex)
	longest := max(n/mostRanges/batch, 1)
	batches := 1
	for from := l.Hubs; from < n; {
		end := min(from+batches*batch, n)
		vertices := l.concurrencyLimit(g, from, end, batch, rivals)
		if len(limits) == 0 || limits[len(limits)-1].Vertices != vertices {
			limits = append(limits, ConcurrencyLimit{From: uint32(from), Vertices: vertices})
		}
		from = end
		batches = min(longest, batches+batches/rangeGrowth+1)
	}
	return limits
}

func (l *Layout) concurrencyLimit(g *graphs.Graph, from, end, batch int, rivals float64) int {
	var distances []int // from the end of a sampled vertex's batch to each later neighbour
	samples := 0
	for position := from; position < end; position += (end-from)/samplesPerRange + 1 {
		samples++
		nextBatch := position + batch - (position-l.Hubs)%batch
		for _, neighbor := range g.Neighbors(int(l.Vertex[position])) {
			if far := int(l.Position[neighbor]); far >= nextBatch {
				distances = append(distances, far-nextBatch)
			}
		}
	}
	allowed := int(rivals * float64(samples))
	if allowed >= len(distances) {
		return len(l.Vertex)
	}
	slices.Sort(distances)
	return distances[allowed]
}
