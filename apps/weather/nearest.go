package weather

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/sanguine-graph/sanguine/graphs"
)

const radiansPerDegree = math.Pi / 180

// leastSquaredDistance, of some millimetres on Earth, keeps the weight between two spellings of one place finite.
const leastSquaredDistance = 1e-18

// A point is a place on the unit sphere, where neither poles nor the date line are special.
type point struct {
	axes   [3]float64
	vertex int
}

type match struct {
	vertex  int
	squared float64 // distance
}

// joinNearest joins each place to its nearest others, by edges that weigh the inverse square
// of their length. Each gap is joined to its nearest station too, so that none is cut off.
func joinNearest(places []place, neighbors int) (*graphs.Graph, error) {
	b := graphs.NewBuilder(false)
	var all, stations []point
	for _, p := range places {
		sinLat, cosLat := math.Sincos(p.latitude * radiansPerDegree)
		sinLon, cosLon := math.Sincos(p.longitude * radiansPerDegree)
		vertex := b.AddVertex(placeName(p, -1))
		at := point{[3]float64{cosLat * cosLon, cosLat * sinLon, sinLat}, vertex}
		all = append(all, at)
		if p.readings > 0 {
			stations = append(stations, at)
		}
	}
	arrange(all, 0)
	arrange(stations, 0)
	joined := map[[2]int]bool{} // or the summary would count repeats that the user never wrote
	for _, from := range all {
		matches := nearest(all, 0, from, make([]match, 0, min(neighbors, len(all))))
		if places[from.vertex].readings == 0 {
			matches = append(matches, nearest(stations, 0, from, make([]match, 0, 1))...)
		}
		for _, m := range matches {
			pair := [2]int{min(from.vertex, m.vertex), max(from.vertex, m.vertex)}
			if !joined[pair] {
				joined[pair] = true
				b.AddWeightedEdge(from.vertex, m.vertex, 1/max(m.squared, leastSquaredDistance))
			}
		}
	}
	return b.Build()
}

// arrange makes points a k-d tree, whose root is the middle one.
func arrange(points []point, axis int) {
	if len(points) > 1 {
		slices.SortFunc(points, func(a, b point) int { return cmp.Or(cmp.Compare(a.axes[axis], b.axes[axis]), a.vertex-b.vertex) })
		arrange(points[:len(points)/2], (axis+1)%3)
		arrange(points[len(points)/2+1:], (axis+1)%3)
	}
}

// nearest fills best, up to its capacity, with the other points of a tree that are nearest to one.
func nearest(tree []point, axis int, to point, best []match) []match {
	if len(tree) == 0 {
		return best
	}
	middle := len(tree) / 2
	root := tree[middle]
	near := tree[:middle]
	far := tree[middle+1:]
	across := to.axes[axis] - root.axes[axis]
	if across > 0 {
		near, far = far, near
	}
	best = nearest(near, (axis+1)%3, to, best)
	if len(best) == cap(best) && across*across >= best[len(best)-1].squared {
		return best
	}
	squared := 0.0
	for i, x := range root.axes {
		squared += (x - to.axes[i]) * (x - to.axes[i])
	}
	at, _ := slices.BinarySearchFunc(best, squared, func(m match, d float64) int { return cmp.Compare(m.squared, d) })
	if root.vertex != to.vertex && at < cap(best) {
		kept := min(len(best), cap(best)-1)
		best = slices.Insert(best[:kept], at, match{root.vertex, squared})
	}
	return nearest(far, (axis+1)%3, to, best)
}

func placeName(p place, decimals int) string {
	return strconv.FormatFloat(p.latitude, 'f', decimals, 64) + "," + strconv.FormatFloat(p.longitude, 'f', decimals, 64)
}
