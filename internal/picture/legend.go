package picture

import (
	"image"
	"math"
)

const (
	legendRows      = 14
	legendRowHeight = 22.0
	rampHeight      = 260.0
	labelLetters    = 14
)

func (s *scene) drawLegend(c canvas, at Point) {
	c.text(at, shorten(s.ValueName, labelLetters), headingStyle)
	if scale := s.shading.Scale; scale != nil {
		if scale.Logarithmic {
			c.text(at.plus(Point{legendWidth, 0}), "log scale", tickStyle.aligned(alignRight))
		}
		drawRamp(c, at.plus(Point{0, 22}), scale)
		at.Y += rampHeight + 32
	} else {
		c.text(at.plus(Point{legendWidth, 0}), "vertices", tickStyle.aligned(alignRight))
		c.rect(at.plus(Point{0, 9}), Point{legendWidth, 1}, rule)
		at.Y += 8
	}
	listed, others := largestCategories(s.shading.Categories, legendRows)
	for _, categories := range [][]Category{listed, others, s.shading.Outside} {
		for _, category := range categories {
			at.Y += legendRowHeight
			if category.Color != background {
				c.rect(at.plus(Point{0, -11}), Point{13, 13}, category.Color)
			}
			c.text(at.plus(Point{22, 0}), shorten(category.Label, labelLetters), labelStyle)
			c.text(at.plus(Point{legendWidth, 0}), formatCount(category.Vertices), tickStyle.aligned(alignRight))
		}
	}
}

// largestCategories makes categories fit in rows, by summing the last into one that has no colour.
func largestCategories(categories []Category, rows int) (listed, others []Category) {
	if len(categories) <= rows {
		return categories, nil
	}
	listed = categories[:rows-1]
	rest := categories[rows-1:]
	sum := Category{Label: formatCount(len(rest)) + " more", Color: background}
	for _, category := range rest {
		sum.Vertices += category.Vertices
	}
	return listed, []Category{sum}
}

func drawRamp(c canvas, corner Point, scale *Scale) {
	const width, steps = 18.0, 130
	ramp := image.NewRGBA(image.Rect(0, 0, 1, steps))
	for y := range steps {
		color := RampColor(1 - float64(y)/(steps-1))
		if scale.Low == scale.High {
			color = RampColor(scale.At(scale.Low))
		}
		ramp.Set(0, y, color)
	}
	c.cells(corner, Point{width, rampHeight}, ramp)
	mark := func(x float64, label string, style textStyle) {
		at := corner.plus(Point{width, math.Round((1 - scale.At(x)) * (rampHeight - 1))})
		c.rect(at, Point{5, 1}, faintInk)
		c.text(at.plus(Point{10, 4.5}), label, style)
	}
	// The two ends get enough digits to tell them apart.
	const usualDigits, floatDigits = 4, 17
	digits := usualDigits
	for digits < floatDigits && scale.Low != scale.High && formatDigits(scale.Low, digits-1) == formatDigits(scale.High, digits-1) {
		digits++
	}
	mark(scale.Low, formatDigits(scale.Low, digits), labelStyle)
	if scale.High > scale.Low {
		mark(scale.High, formatDigits(scale.High, digits), labelStyle)
		for _, x := range scale.ticks() {
			const endLabelShare = 0.06
			if t := scale.At(x); t > endLabelShare && t < 1-endLabelShare {
				mark(x, formatNumber(x), tickStyle)
			}
		}
	}
}
