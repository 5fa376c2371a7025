package picture

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sanguine-graph/sanguine/graphs"
)

// An island is a connected component, laid out in a box of its own.
type island struct {
	vertices []int
	points   []Point // from the box's corner
	size     Point
}

// arrangeComponents lays out each component by forces, and packs them side by
// side. Left to the forces, small ones would drift off and shrink the picture.
func arrangeComponents(g *graphs.Graph) []Point {
	random := rand.New(rand.NewPCG(1, 2)) // fixed, so that a graph always gives the same picture
	var islands []island
	position := slices.Repeat([]int{-1}, g.NumVertices()) // within its component
	for start := range position {
		if position[start] < 0 {
			vertices, springs := gatherComponent(g, start, position)
			islands = append(islands, newIsland(vertices, springs.solve(random)))
		}
	}
	return pack(islands, g.NumVertices())
}

func gatherComponent(g *graphs.Graph, start int, position []int) ([]int, *system) {
	vertices := []int{start}
	s := new(system)
	position[start] = 0
	for i := 0; i < len(vertices); i++ {
		var springs []spring
		for _, u := range g.Neighbors(vertices[i]) {
			if position[u] < 0 {
				position[u] = len(vertices)
				vertices = append(vertices, int(u))
			}
			springs = append(springs, spring{position[u], 1})
		}
		s.springs = append(s.springs, springs)
		s.charge = append(s.charge, float64(len(springs)+1))
	}
	return vertices, s
}

// newIsland turns a layout to lie along the x axis, at about one vertex to a unit of area.
func newIsland(vertices []int, points []Point) island {
	n := float64(len(points))
	var mean Point
	for _, p := range points {
		mean = mean.plus(p.times(1 / n))
	}
	var xx, xy, yy float64 // the covariances, whose main axis is the layout's longest
	for _, p := range points {
		d := p.minus(mean)
		xx += d.X * d.X / n
		xy += d.X * d.Y / n
		yy += d.Y * d.Y / n
	}
	sin, cos := math.Sincos(-math.Atan2(2*xy, xx-yy) / 2)
	const spread = 0.45 // the root mean square radius, for each square root of a vertex
	scale := spread * math.Sqrt(n-1) / math.Sqrt(max(xx+yy, 1e-12))
	for i, p := range points {
		points[i] = Point{p.X*cos - p.Y*sin, p.X*sin + p.Y*cos}.times(scale)
	}
	low, high := bounds(points)
	const shore = 0.6 // the empty margin
	for i, p := range points {
		points[i] = p.minus(low).plus(Point{shore, shore})
	}
	return island{vertices, points, high.minus(low).plus(Point{2 * shore, 2 * shore})}
}

// pack sets islands in rows, tallest first, as wide as gives the plot's shape.
func pack(islands []island, vertices int) []Point {
	slices.SortStableFunc(islands, func(a, b island) int { return cmp.Compare(b.size.Y, a.size.Y) })
	area := 0.0
	widest := 0.0
	for _, is := range islands {
		area += is.size.X * is.size.Y
		widest = max(widest, is.size.X)
	}
	width := max(widest, math.Sqrt(area*plotWidth/plotHeight))
	points := make([]Point, vertices)
	for top := 0.0; len(islands) > 0; {
		height := islands[0].size.Y
		islands = fillRow(points, islands, top, Point{width, height})
		top += height
	}
	return points
}

// fillRow places islands in one row, stacking the short ones, and returns those left over.
func fillRow(points []Point, islands []island, top float64, room Point) []island {
	var corner Point
	stackWidth := 0.0
	for i, is := range islands {
		if corner.Y+is.size.Y > room.Y {
			corner = Point{corner.X + stackWidth, 0}
			stackWidth = 0
		}
		if corner.X+is.size.X > room.X {
			return islands[i:]
		}
		for j, v := range is.vertices {
			points[v] = is.points[j].plus(corner).plus(Point{0, top})
		}
		corner.Y += is.size.Y
		stackWidth = max(stackWidth, is.size.X)
	}
	return nil
}
