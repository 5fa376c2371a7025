package picture

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/graphs"
)

// Past these sizes, arrows, and all names but the hubs', are clutter.
const (
	maxLabelledVertices = 150
	maxArrows           = 400
)

const (
	edgeFade     = 0.3  // of a hub's colour, towards edgeInk
	edgeBend     = 0.12 // of an edge's length
	edgesPerPath = 40

	nameLetters    = 24
	tooltipLetters = 200
)

var (
	nameStyle = textStyle{size: 11, color: ink, align: alignMiddle}
	hubStyle  = textStyle{size: 15, color: ink, align: alignMiddle, bold: true}
)

func (s *scene) drawNetwork(c *svg, l *Layout) {
	s.beginWithLegend(c, Point{l.Width, l.Height}, "")
	c.printf(`<g transform="translate(%g %g)">`+"\n", margin, headerHeight)
	for _, line := range l.graticule {
		c.printf(`<path d="M%vL%v" stroke="%v"/>`+"\n", line.from, line.to, rule)
		c.text(line.from.plus(Point{4, -5}), line.label, tickStyle)
	}
	s.drawEdges(c, l)
	// Hubs come last, on top of their crowds.
	order := indices(len(l.Centers))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(l.Radii[a], l.Radii[b]) })
	s.drawDiscs(c, l, order)
	if len(order) <= maxLabelledVertices && l.graticule == nil {
		slices.Reverse(order)
		s.drawNames(c, l, order, nameStyle)
	} else {
		s.drawNames(c, l, l.Hubs, hubStyle)
	}
	c.printf("</g>\n")
}

// drawEdges tints each edge by its busier end, so that a hub shows its reach.
func (s *scene) drawEdges(c *svg, l *Layout) {
	byColor := make(map[Color][]graphs.Edge)
	totalLength := 1.0
	for e := range s.graph.Edges() {
		hub := e.From
		if l.Radii[e.To] > l.Radii[hub] {
			hub = e.To
		}
		color := blend(s.shading.Colors[hub], edgeInk, edgeFade)
		byColor[color] = append(byColor[color], e)
		totalLength += l.Centers[e.To].minus(l.Centers[e.From]).length()
	}
	// The more line there is, the finer and fainter it is drawn.
	room := math.Sqrt(l.Width * l.Height / totalLength)
	const widthShare, finest, thickest = 0.45, 0.5, 1.4
	const opacityShare, faintest, strongest = 0.27, 0.08, 0.65
	width := min(max(widthShare*room, finest), thickest)
	opacity := min(max(opacityShare*room, faintest), strongest)
	arrows := s.graph.Directed() && s.graph.NumEdges() <= maxArrows
	c.printf(`<g fill="none" stroke-width="%.2f" stroke-opacity="%.2f">`+"\n", width, opacity)
	for _, color := range slices.Sorted(maps.Keys(byColor)) {
		// Lines of one path do not add up where they cross, so paths are kept short.
		for edges := range slices.Chunk(byColor[color], edgesPerPath) {
			c.printf(`<path stroke="%v" d="`, color)
			for _, e := range edges {
				traceEdge(c, l, e, arrows)
			}
			c.printf("\"/>\n")
		}
	}
	c.printf("</g>\n")
}

func traceEdge(c *svg, l *Layout, e graphs.Edge, arrow bool) {
	from := l.Centers[e.From]
	to := l.Centers[e.To]
	span := to.minus(from)
	approach := to.minus(from)
	if l.placed {
		c.printf("M%vl%v", from, span)
	} else {
		bend := span.times(0.5).plus(Point{span.Y, -span.X}.times(edgeBend))
		approach = span.minus(bend)
		c.printf("M%vq%v %v", from, bend, span)
	}
	if arrow && span.length() > l.Radii[e.To] {
		ahead := approach.times(1 / approach.length())
		tip := to.minus(ahead.times(l.Radii[e.To] + 1))
		side := Point{ahead.Y, -ahead.X}.times(4)
		back := tip.minus(ahead.times(8))
		c.printf("M%vL%v %v", back.plus(side), tip, back.minus(side))
	}
}

// drawDiscs gives each vertex a tooltip with its name and value.
func (s *scene) drawDiscs(c *svg, l *Layout, order []int) {
	if len(order) == 0 {
		return
	}
	c.printf(`<g stroke="%v" stroke-width="%.2f">`+"\n", background, min(1.5, l.Radii[order[0]]/4))
	var value []byte
	for _, v := range order {
		value = s.Values.Append(value[:0], v)
		c.printf(`<circle cx="%.1f" cy="%.1f" r="%.1f" fill="%v"><title>%s: %s</title></circle>`+"\n",
			l.Centers[v].X, l.Centers[v].Y, l.Radii[v], s.shading.Colors[v], escape(s.graph.Name(v)), escape(shorten(string(value), tooltipLetters)))
	}
	c.printf("</g>\n")
}

type box struct{ low, high Point }

func (a box) meets(b box) bool {
	return a.low.X < b.high.X && b.low.X < a.high.X && a.low.Y < b.high.Y && b.low.Y < a.high.Y
}

// drawNames writes, in the given order, each name that has room beside its disc. It may cover
// the disc of a vertex that is not named, since a hub is always in a crowd.
func (s *scene) drawNames(c *svg, l *Layout, order []int, style textStyle) {
	var taken []box
	for _, v := range order {
		center := l.Centers[v]
		half := Point{l.Radii[v], l.Radii[v]}.times(0.85)
		taken = append(taken, box{center.minus(half), center.plus(half)})
	}
	c.printf(`<g stroke="%v" stroke-width="3" stroke-linejoin="round" paint-order="stroke">`+"\n", background)
	for _, v := range order {
		name := shorten(s.graph.Name(v), nameLetters)
		half := Point{textWidth(name, style.size)/2 + 1, style.size/2 + 1}
		reach := half.plus(Point{l.Radii[v] + 2, l.Radii[v] + 1})
		for _, offset := range []Point{{0, reach.Y}, {0, -reach.Y}, {reach.X, 0}, {-reach.X, 0}} {
			middle := l.Centers[v].plus(offset)
			place := box{middle.minus(half), middle.plus(half)}
			if place.low.X > -margin && place.high.X < l.Width+margin && !slices.ContainsFunc(taken, place.meets) {
				taken = append(taken, place)
				c.text(middle.plus(Point{0, 0.35 * style.size}), name, style)
				break
			}
		}
	}
	c.printf("</g>\n")
}

// textWidth is an estimate, since the viewer picks the font.
func textWidth(s string, size float64) (width float64) {
	const firstWideScript = 0x2e80
	const narrowShare = 0.58 // of a wide letter, which is square
	for _, r := range s {
		width += narrowShare * size
		if r >= firstWideScript {
			width += (1 - narrowShare) * size
		}
	}
	return width
}
