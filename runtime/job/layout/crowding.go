package layout

import (
	"slices"

	"github.com/sanguine-graph/sanguine/graphs"
)

const (
	stretchSamples = 96
	maxStretches   = 128
)

// Stretch is a run of positions, up to the next stretch, and how much room its tasks have.
type Stretch struct {
	From uint32 `json:"from"`
	// Room is how many of the vertices that follow can run beside one of its batches
	// before their edges make too many rivals.
	Room int `json:"room"`
}

// Crowding estimates, from a sample, the room at which a vertex has about so many
// rivals ahead. Stretches start short, since crowding falls fastest just after the hubs.
func (l *Layout) Crowding(g *graphs.Graph, batch int, rivals float64) (stretches []Stretch) {
	n := len(l.Vertex)
	longest := max(n/maxStretches/batch, 1) * batch
	var distances []int
	for from, length := l.Hubs, batch; from < n; from, length = from+length, min(longest, length+length/batch/4*batch+batch) {
		end, samples := min(from+length, n), 0
		distances = distances[:0]
		for position := from; position < end; position += (end-from)/stretchSamples + 1 {
			samples++
			nextBatch := position + batch - (position-l.Hubs)%batch
			for _, neighbor := range g.Neighbors(int(l.Vertex[position])) {
				if far := int(l.Position[neighbor]); far >= nextBatch {
					distances = append(distances, far-nextBatch)
				}
			}
		}
		room := n
		if allowed := int(rivals * float64(samples)); allowed < len(distances) {
			slices.Sort(distances)
			room = distances[allowed]
		}
		if len(stretches) == 0 || stretches[len(stretches)-1].Room != room {
			stretches = append(stretches, Stretch{From: uint32(from), Room: room})
		}
	}
	return stretches
}
