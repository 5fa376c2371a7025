package picture

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

// A chart is a rectangle with a count of vertices up its side.
type chart struct {
	*svg
	corner Point
	count  *Scale
}

const (
	histogramBins = 48
	headroom      = 1.06 // above the tallest bar, for its label
	barShare      = 0.84 // of its room
	widestBar     = 90
	lowestBar     = 1.5
)

var chartSize = Point{470, 340}

// drawSummary draws the spread of values and of degrees, and returns a note that says why.
func (s *scene) drawSummary(c *svg) (note string) {
	limit := fmt.Sprintf("%s vertices and %s edges", formatCount(MaxVertices), formatCount(MaxEdges))
	const axisWidth, top = 64.0, headerHeight + 52
	s.begin(c, Point{2*(axisWidth+chartSize.X) + 1.5*margin, chartSize.Y + 112}, "too large to draw (the limit is "+limit+"), so this is a summary")
	values := chart{svg: c, corner: Point{margin + axisWidth, top}}
	if s.shading.Scale != nil {
		values.drawHistogram(s.ValueName, s.shading)
	} else {
		values.drawCategories(s.ValueName, s.shading.Categories)
	}
	at := Point{margin, top + chartSize.Y + 66}
	for _, outside := range s.shading.Outside {
		text := outside.Label + ": " + counted(outside.Vertices, "vertex", "vertices")
		c.rect(at.plus(Point{0, -11}), Point{13, 13}, outside.Color)
		c.text(at.plus(Point{22, 0}), text, labelStyle)
		at.X += textWidth(text, labelStyle.size) + 40
	}
	degrees := make(map[int]int)
	for v := range s.graph.NumVertices() {
		degrees[s.graph.Degree(v)]++
	}
	(&chart{svg: c, corner: Point{2*(margin+axisWidth) + chartSize.X, top}}).drawDegrees(degrees)
	s.listHubs(c, Point{2*(margin+axisWidth) + chartSize.X, top})
	return "the graph is too large to draw (the limit is " + limit + "), so the picture summarizes its values and degrees"
}

// listHubs uses the corner of the chart of degrees that a power law leaves empty.
func (s *scene) listHubs(c *svg, corner Point) {
	const listed, lineHeight = 5, 17
	hubs := hubsOf(s.graph)
	for i, v := range hubs[:min(listed, len(hubs))] {
		label := fmt.Sprintf("hub %s: degree %s", shorten(s.graph.Name(v), nameLetters), formatCount(s.graph.Degree(v)))
		c.text(corner.plus(Point{chartSize.X, float64(i+1) * lineHeight}), label, labelStyle.aligned(alignRight))
	}
}

// at returns the place that is a share x across the chart, and a share y up it.
func (c *chart) at(x, y float64) Point {
	return c.corner.plus(Point{x * chartSize.X, (1 - y) * chartSize.Y})
}

func (c *chart) drawFrame(heading, across string, count *Scale) {
	c.count = count
	if count.Logarithmic {
		heading += " (log scale)"
	}
	c.text(c.corner.plus(Point{0, -22}), heading, headingStyle)
	c.text(c.at(0.5, 0).plus(Point{0, 42}), across, captionStyle.aligned(alignMiddle))
	for _, n := range count.ticks() {
		if n == math.Trunc(n) {
			c.rect(c.at(0, count.At(n)), Point{chartSize.X, 1}, rule)
			c.text(c.at(0, count.At(n)).plus(Point{-8, 4}), formatNumber(n), tickStyle.aligned(alignRight))
		}
	}
	c.rect(c.at(0, 0), Point{chartSize.X, 1}, faintInk)
}

func (c *chart) labelBelow(x float64, label string) {
	c.text(c.at(x, 0).plus(Point{0, 19}), label, tickStyle.aligned(alignMiddle))
}

// drawBar draws the i-th of n bars. One vertex is enough to show.
func (c *chart) drawBar(i, n, vertices int, color Color) (top Point) {
	width := chartSize.X / float64(n)
	height := max(c.count.At(float64(vertices))*chartSize.Y, float64(min(vertices, 1))*lowestBar)
	top = c.at((float64(i)+0.5)/float64(n), 0).minus(Point{0, height})
	width = min(barShare*width, widestBar)
	c.rect(top.minus(Point{width / 2, 0}), Point{width, height}, color)
	return top
}

func (c *chart) drawCategories(name string, categories []Category) {
	listed, others := largestCategories(categories, legendRows)
	across := name
	most := 1
	if others != nil {
		across += fmt.Sprintf(" (the %d most common; %s hold %s)", len(listed), others[0].Label, counted(others[0].Vertices, "vertex", "vertices"))
	}
	for _, category := range listed {
		most = max(most, category.Vertices)
	}
	c.drawFrame("Vertices by "+name, across, &Scale{High: headroom * float64(most)})
	for i, category := range listed {
		top := c.drawBar(i, len(listed), category.Vertices, category.Color)
		style := textStyle{size: min(12, 115/float64(len(listed))), color: ink, align: alignMiddle}
		c.text(top.plus(Point{0, -6}), formatCount(category.Vertices), style)
		c.labelBelow((float64(i)+0.5)/float64(len(listed)), shorten(category.Label, 70/len(listed)))
	}
}

func (c *chart) drawHistogram(name string, shading *Shading) {
	axis := *shading.Scale
	bins := histogramBins
	if axis.whole && !axis.Logarithmic && axis.High-axis.Low < 1e9 {
		// Each bin takes the same count of integers, or the bars would be a comb.
		span := axis.High - axis.Low + 1
		width := math.Ceil(span / float64(bins))
		bins = int(math.Ceil(span / width))
		axis.Low -= 0.5
		axis.High = axis.Low + width*float64(bins)
	}
	counts := make([]int, bins)
	for _, x := range shading.numbers {
		if !math.IsNaN(x) {
			counts[min(int(axis.At(x)*float64(bins)), bins-1)]++
		}
	}
	across := name
	if axis.Logarithmic {
		across += " (log scale)"
	}
	c.drawFrame("Vertices by "+name, across, &Scale{High: headroom * float64(slices.Max(counts))})
	for i, count := range counts {
		c.drawBar(i, bins, count, RampColor((float64(i)+0.5)/float64(bins)))
	}
	for _, x := range axis.ticks() {
		c.labelBelow(axis.At(x), formatNumber(x))
	}
}

// drawDegrees plots on two logarithmic axes, where a power law is a straight line.
func (c *chart) drawDegrees(vertices map[int]int) {
	across := "degree (log scale)"
	if isolated := vertices[0]; isolated > 0 {
		across += "; " + counted(isolated, "vertex has", "vertices have") + " no edge"
		delete(vertices, 0)
	}
	axis := &Scale{Low: 0.8, High: 10, Logarithmic: true}
	count := &Scale{Low: 0.7, High: 10, Logarithmic: true}
	for degree, n := range vertices {
		axis.High = max(axis.High, 1.25*float64(degree))
		count.High = max(count.High, 1.5*float64(n))
	}
	c.drawFrame("Vertices by degree", across, count)
	for _, degree := range axis.ticks() {
		c.labelBelow(axis.At(degree), formatNumber(degree))
	}
	c.printf(`<g fill="%v" fill-opacity="0.8">`+"\n", CategoryColor(0))
	for _, degree := range slices.Sorted(maps.Keys(vertices)) {
		p := c.at(axis.At(float64(degree)), count.At(float64(vertices[degree])))
		c.printf(`<circle cx="%.1f" cy="%.1f" r="3"/>`+"\n", p.X, p.Y)
	}
	c.printf("</g>\n")
}
