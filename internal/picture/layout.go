package picture

import (
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/graphs"
)

// A Kind is a way to draw a graph.
type Kind string

// The kinds of picture.
const (
	Network Kind = "network" // discs joined by lines
	HeatMap Kind = "heatmap" // a cell for each vertex of a grid
	Summary Kind = "summary" // histograms, for a graph too large to draw
)

// The largest graph that is drawn as a network. A grid has no limit.
const (
	MaxVertices = 20_000
	MaxEdges    = 120_000
)

// The room that a network or a heat map may take, in pixels.
const (
	plotWidth  = 1000.0
	plotHeight = 720.0
)

// forceStretch is how far a force layout may be stretched one way to fill the plot.
const forceStretch = 1.35

// A Point is a place in the plane.
type Point struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

func (p Point) plus(q Point) Point    { return Point{p.X + q.X, p.Y + q.Y} }
func (p Point) minus(q Point) Point   { return Point{p.X - q.X, p.Y - q.Y} }
func (p Point) times(k float64) Point { return Point{p.X * k, p.Y * k} }
func (p Point) squared() float64      { return p.X*p.X + p.Y*p.Y }
func (p Point) length() float64       { return math.Sqrt(p.squared()) }

// A Layout says where each vertex is drawn.
type Layout struct {
	Kind Kind `json:"kind"`
	// A Network has a disc for each vertex, inside Width by Height pixels with y downwards.
	Width   float64   `json:"width,omitempty"`
	Height  float64   `json:"height,omitempty"`
	Centers []Point   `json:"centers,omitempty"`
	Radii   []float64 `json:"radii,omitempty"`
	Hubs    []int     `json:"hubs,omitempty"` // the vertices worth a label, the busiest first
	// A HeatMap has a Grid.
	Grid *Grid `json:"grid,omitempty"`

	placed    bool // by given positions, not by forces
	graticule []graticuleLine
}

// Arrange lays g out by the first of these that applies: the given positions
// (x to the right, y upwards); a grid (see [FindGrid]); a map, when every name
// is "latitude,longitude"; a force layout. Past [MaxVertices] or [MaxEdges], all
// but a grid get a [Summary], which has no places.
func Arrange(g *graphs.Graph, positions []Point) (*Layout, error) {
	if positions != nil {
		if err := checkPositions(g, positions); err != nil {
			return nil, err
		}
	} else if grid := FindGrid(g); grid != nil {
		return &Layout{Kind: HeatMap, Grid: grid}, nil
	}
	if g.NumVertices() > MaxVertices || g.NumEdges() > MaxEdges {
		return &Layout{Kind: Summary}, nil
	}
	l := &Layout{Kind: Network, Hubs: hubsOf(g)}
	if positions != nil {
		l.place(positions)
	} else if places := parsePlaces(g); places != nil {
		l.placeOnMap(places)
	} else {
		l.fit(arrangeComponents(g), forceStretch)
		l.sizeDiscs(g.Degree)
		l.separate()
	}
	return l, nil
}

func checkPositions(g *graphs.Graph, positions []Point) error {
	if len(positions) != g.NumVertices() {
		return fmt.Errorf("there are %d positions for %d vertices", len(positions), g.NumVertices())
	}
	for v, p := range positions {
		if !finite(p.squared()) {
			return fmt.Errorf("vertex %q cannot be drawn at (%v, %v)", g.Name(v), p.X, p.Y)
		}
	}
	return nil
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// place puts the discs at given positions, and returns the mapping that it used.
func (l *Layout) place(positions []Point) func(Point) Point {
	flip := func(p Point) Point { return Point{p.X, -p.Y} }
	flipped := make([]Point, len(positions))
	for v, p := range positions {
		flipped[v] = flip(p)
	}
	l.placed = true
	toPixels := l.fit(flipped, 1)
	l.sizeDiscs(func(int) int { return 1 })
	return func(p Point) Point { return toPixels(flip(p)) }
}

// fit scales points to fill the plot, one axis by at most stretch times the other.
func (l *Layout) fit(points []Point, stretch float64) func(Point) Point {
	const inset = 2 * maxRadius
	low, high := bounds(points)
	size := high.minus(low)
	// A handful of vertices would be lost in the whole plot.
	const leastShare, verticesAcross = 0.3, 10
	share := min(1, leastShare+math.Sqrt(float64(len(points)))/verticesAcross)
	room := Point{plotWidth - 2*inset, plotHeight - 2*inset}.times(share)
	scaleX := room.X / max(size.X, 1e-300)
	scaleY := room.Y / max(size.Y, 1e-300)
	mostScale := min(scaleX, scaleY) * stretch
	scaleX = min(scaleX, mostScale)
	scaleY = min(scaleY, mostScale)
	l.Width = max(minPlotWidth, math.Ceil(size.X*scaleX+2*inset))
	l.Height = max(minPlotHeight, math.Ceil(size.Y*scaleY+2*inset))
	middle := low.plus(size.times(0.5))
	toPixels := func(p Point) Point {
		return Point{l.Width/2 + (p.X-middle.X)*scaleX, l.Height/2 + (p.Y-middle.Y)*scaleY}
	}
	l.Centers = make([]Point, len(points))
	for v, p := range points {
		l.Centers[v] = toPixels(p)
	}
	return toPixels
}

func bounds(points []Point) (low, high Point) {
	if len(points) > 0 {
		low = points[0]
		high = points[0]
	}
	for _, p := range points {
		low = Point{min(low.X, p.X), min(low.Y, p.Y)}
		high = Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return low, high
}
