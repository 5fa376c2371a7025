package figures

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"strconv"
	"unicode/utf8"
)

// Chart is a chart of horizontal bars, in groups. Each bar is a median, with a whisker over its range.
type Chart struct {
	Name     string // for its file
	Title    string
	Subtitle string
	Unit     string
	Groups   []Group
	// OwnScales stretches each group to the full width, with no axis, for groups of unlike size.
	OwnScales bool
}

// Group is some bars under a heading.
type Group struct {
	Heading string
	Bars    []Bar
}

// Bar is one contender's figure.
type Bar struct {
	Label string
	Value Spread
	Ours  bool // drawn in the accent colour
}

// The layout, in pixels.
const (
	chartWidth  = 760
	margin      = 20
	titleHeight = 62
	headingStep = 28
	barStep     = 21
	barHeight   = 15
	axisHeight  = 22
	valueRoom   = 84
	letterWidth = 6.9
)

// The chart brings its own background, since a page's theme need not be the browser's.
const chartStyle = `text{font:12px system-ui,-apple-system,"Segoe UI",Helvetica,Arial,sans-serif;fill:#1f2328}
.title{font-size:16px;font-weight:600}.heading{font-weight:600}.faint{fill:#59636e}
.card{fill:#fff;stroke:#d1d9e0}.grid{stroke:#e4e8ec}.whisker{stroke:#1f2328;fill:none}.ours{fill:#d1344b}.other{fill:#9aa7b4}
@media(prefers-color-scheme:dark){text{fill:#e6edf3}.faint{fill:#9ba5b0}
.card{fill:#151b23;stroke:#3d444d}.grid{stroke:#2a313c}.whisker{stroke:#e6edf3}.ours{fill:#f0566b}.other{fill:#66758a}}`

// extent returns the span of some groups' whiskers, with zero.
func extent(groups ...Group) (low, high float64) {
	for _, group := range groups {
		for _, bar := range group.Bars {
			low = min(low, bar.Value.Least)
			high = max(high, bar.Value.Most)
		}
	}
	if low == high {
		high = 1
	}
	return low, high
}

// tickStep returns 1, 2 or 5 times a power of ten, so that a span has few enough ticks.
func tickStep(span float64) float64 {
	const mostTicks = 6
	power := math.Pow(10, math.Floor(math.Log10(span/mostTicks)))
	for _, multiple := range []float64{1, 2, 5} {
		if span/(multiple*power) <= mostTicks {
			return multiple * power
		}
	}
	return 10 * power
}

type canvas struct {
	bytes.Buffer
	left      float64 // where the bars' area starts
	low, high float64 // the values at its sides
}

func (c *canvas) x(value float64) float64 {
	return c.left + (value-c.low)/(c.high-c.low)*(chartWidth-valueRoom-c.left)
}

func (c *canvas) text(x float64, y int, class, anchor, text string) {
	fmt.Fprintf(c, `<text x="%.1f" y="%d" class="%s" text-anchor="%s">%s</text>`+"\n", x, y, class, anchor, html.EscapeString(text))
}

func (c *canvas) ticks(each func(x float64, label string)) {
	step := tickStep(c.high - c.low)
	for i := math.Ceil(c.low / step); i*step <= c.high; i++ {
		label := strconv.FormatFloat(i*step+0, 'g', 6, 64) // adding zero makes -0 plain
		if step >= 1 {
			label = Count(int(i * step))
		}
		each(c.x(i*step), label)
	}
}

func (c *canvas) bar(y int, bar Bar, unit string) {
	v := bar.Value
	class := "other"
	baseline := y + barHeight - 3
	if bar.Ours {
		class = "ours"
	}
	from := c.x(min(0, v.Median))
	to := c.x(max(0, v.Median))
	c.text(c.left-8, baseline, "label", "end", bar.Label)
	fmt.Fprintf(c, `<rect x="%.1f" y="%d" width="%.1f" height="%d" rx="2" class="%s"/>`+"\n", from, y, max(to-from, 1.5), barHeight, class)
	if least, most := c.x(v.Least), c.x(v.Most); most-least >= 1 {
		fmt.Fprintf(c, `<path d="M%.1f %dv7m0-3.5H%.1fm0-3.5v7" class="whisker"/>`+"\n", least, y+4, most)
	}
	c.text(c.x(max(0, v.Most))+7, baseline, "value", "start", Number(v.Median)+unit)
}

// SVG draws the chart.
func (chart Chart) SVG() []byte {
	c := &canvas{}
	height := titleHeight + margin/2
	for _, group := range chart.Groups {
		height += headingStep + barStep*len(group.Bars)
		for _, bar := range group.Bars {
			c.left = max(c.left, margin+16+letterWidth*float64(utf8.RuneCountInString(bar.Label)))
		}
	}
	if chart.OwnScales {
		chart.Subtitle += " Each group has its own scale."
	} else {
		height += axisHeight
	}
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="img">`+"\n", chartWidth, height)
	fmt.Fprintf(c, "<title>%s</title>\n<style>%s</style>\n", html.EscapeString(chart.Title), chartStyle)
	fmt.Fprintf(c, `<rect x=".5" y=".5" width="%d" height="%d" rx="8" class="card"/>`+"\n", chartWidth-1, height-1)
	c.text(margin, 31, "title", "start", chart.Title)
	c.text(margin, 51, "faint", "start", chart.Subtitle)
	c.low, c.high = extent(chart.Groups...)
	y := titleHeight
	for _, group := range chart.Groups {
		c.text(margin, y+headingStep-9, "heading", "start", group.Heading)
		y += headingStep
		if chart.OwnScales {
			c.low, c.high = extent(group)
		} else {
			c.ticks(func(x float64, _ string) {
				fmt.Fprintf(c, `<path d="M%.1f %dv%d" class="grid"/>`+"\n", x, y-3, barStep*len(group.Bars))
			})
		}
		for _, bar := range group.Bars {
			c.bar(y, bar, chart.Unit)
			y += barStep
		}
	}
	if !chart.OwnScales {
		c.ticks(func(x float64, label string) { c.text(x, y+14, "faint", "middle", label+chart.Unit) })
	}
	c.WriteString("</svg>\n")
	return c.Bytes()
}
