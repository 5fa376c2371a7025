package picture

import (
	"fmt"
	"image"
	"math"
)

// maxCellsAcross bounds a heat map's resolution: a PNG has no more pixels than this to give it.
const maxCellsAcross = int(plotHeight) * rasterScale

// drawHeatMap returns a note if it had to leave cells out.
func (s *scene) drawHeatMap(c canvas, grid *Grid) (note string) {
	rows := min(grid.Rows, maxCellsAcross)
	columns := min(grid.Columns, maxCellsAcross)
	remark := fmt.Sprintf("%s × %s grid", formatCount(grid.Rows), formatCount(grid.Columns))
	if rows < grid.Rows || columns < grid.Columns {
		note = fmt.Sprintf("the grid has more cells than the picture has pixels, so it shows an even sample of %s × %s", formatCount(rows), formatCount(columns))
		remark += fmt.Sprintf(", sampled at %s × %s", formatCount(rows), formatCount(columns))
	}
	img := image.NewRGBA(image.Rect(0, 0, columns, rows))
	for y := range rows {
		row := grid.Cells[y*grid.Rows/rows*grid.Columns:]
		for x := range columns {
			color := background
			if v := row[x*grid.Columns/columns]; v >= 0 {
				color = s.shading.Colors[v]
			}
			img.Set(x, y, color)
		}
	}

	const axisWidth, axisHeight, thinnest = 34.0, 14.0, 40.0
	const widestCell, finestSeenCell = 80, 4
	side := min(widestCell, plotWidth/float64(grid.Columns), plotHeight/float64(grid.Rows))
	if side > finestSeenCell {
		side = math.Floor(side) // Cells of unequal widths would show.
	}
	size := Point{max(thinnest, math.Round(side*float64(grid.Columns))), max(thinnest, math.Round(side*float64(grid.Rows)))}
	s.beginWithLegend(c, Point{max(minPlotWidth, axisWidth+size.X), max(minPlotHeight, size.Y+axisHeight)}, remark)
	corner := Point{margin + axisWidth, headerHeight}
	c.cells(corner, size, img)
	for _, tick := range cellTicks(grid.FirstRow, grid.Rows, size.Y) {
		c.text(corner.plus(Point{-8, tick.offset + 4}), tick.label, tickStyle.aligned(alignRight))
	}
	for _, tick := range cellTicks(grid.FirstColumn, grid.Columns, size.X) {
		c.text(corner.plus(Point{tick.offset, size.Y + 18}), tick.label, tickStyle.aligned(alignMiddle))
	}
	return note
}

type tick struct {
	offset float64
	label  string
}

func cellTicks(first, count int, length float64) []tick {
	const pixelsPerTick = 100
	var ticks []tick
	for _, x := range roundNumbers(float64(first), float64(first+count-1), 1+int(length/pixelsPerTick)) {
		if x == math.Trunc(x) {
			ticks = append(ticks, tick{(x - float64(first) + 0.5) / float64(count) * length, formatNumber(x)})
		}
	}
	return ticks
}
