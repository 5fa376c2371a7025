package picture

import (
	"cmp"
	"image"
	"strconv"

	"github.com/sanguine-graph/sanguine/graphs"
)

// A canvas is what SVG and PNG can both draw. Lengths are in pixels, with y downwards.
type canvas interface {
	begin(size Point, title string)
	rect(corner, size Point, fill Color)
	// text is placed by its baseline.
	text(at Point, s string, style textStyle)
	// cells stretches an image over a rectangle, without smoothing.
	cells(corner, size Point, img *image.RGBA)
}

type textStyle struct {
	size  float64
	color Color
	align alignment
	bold  bool
}

// An alignment is the share of a text's width that lies left of its position.
type alignment float64

const (
	alignMiddle alignment = 0.5
	alignRight  alignment = 1
)

func (t textStyle) aligned(a alignment) textStyle {
	t.align = a
	return t
}

var (
	titleStyle   = textStyle{size: 22, color: ink, bold: true}
	captionStyle = textStyle{size: 14, color: faintInk}
	headingStyle = textStyle{size: 14, color: ink, bold: true}
	labelStyle   = textStyle{size: 13, color: ink}
	tickStyle    = textStyle{size: 12, color: faintInk}
)

const (
	margin        = 36.0
	headerHeight  = 96.0
	legendWidth   = 170.0
	minPlotWidth  = 480.0
	minPlotHeight = 400.0
)

// A scene is a graph with all that is needed to draw it but its layout.
type scene struct {
	Options
	graph   *graphs.Graph
	shading *Shading
}

func newScene(g *graphs.Graph, options Options) *scene {
	if options.Values == nil {
		options.ValueName = "degree"
		options.Reading = Amounts
		options.Values = &graphs.Values{Kind: graphs.IntegerValues, Append: func(dst []byte, v int) []byte {
			return strconv.AppendInt(dst, int64(g.Degree(v)), 10)
		}}
	}
	options.ValueName = cmp.Or(options.ValueName, "value")
	options.Title = cmp.Or(options.Title, "Vertices by "+options.ValueName)
	return &scene{options, g, Shade(g, options.Values, options.Reading)}
}

// begin starts a picture whose body, below the header, is of the given size.
func (s *scene) begin(c canvas, body Point, remark string) {
	size := Point{body.X + 2*margin, headerHeight + body.Y + margin}
	c.begin(size, s.Title)
	c.text(Point{margin, 50}, shorten(s.Title, int(body.X/13)), titleStyle)
	caption := counted(s.graph.NumVertices(), "vertex", "vertices") + "  ·  " + counted(s.graph.NumEdges(), "edge", "edges")
	if remark != "" {
		caption += "  ·  " + remark
	}
	c.text(Point{margin, 74}, caption, captionStyle)
}

// beginWithLegend starts a picture with a plot of the given size, and its legend to the right.
func (s *scene) beginWithLegend(c canvas, plot Point, remark string) {
	s.begin(c, Point{plot.X + margin + legendWidth, plot.Y}, remark)
	s.drawLegend(c, Point{margin + plot.X + margin, headerHeight + 14})
}

func shorten(s string, limit int) string {
	if runes := []rune(s); len(runes) > limit {
		return string(runes[:limit-1]) + "…"
	}
	return s
}
