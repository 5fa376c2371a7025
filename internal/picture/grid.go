package picture

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs"
)

// A Grid is a graph's vertices in rows and columns.
type Grid struct {
	Rows    int `json:"rows"`
	Columns int `json:"columns"`
	// FirstRow and FirstColumn are the numbers that the names give the top left cell.
	FirstRow    int `json:"first_row"`
	FirstColumn int `json:"first_column"`
	// Cells holds each cell's vertex, row by row, or -1 for a hole.
	Cells []int32 `json:"cells"`
}

type cell struct{ row, column int }

const (
	coordinateBits     = 30 // so that the difference of two fits an int everywhere
	mostCellsPerVertex = 4
)

// FindGrid returns g as a grid, or nil if it is none. A grid has names such as
// "3_17" or "(3, 17)", fills at least a quarter of its rectangle, and has edges
// only between cells that touch, perhaps around the sides. Under any other
// names, a whole lattice of at least 3 by 3 is known by its structure.
func FindGrid(g *graphs.Graph) *Grid {
	if grid := gridOf(g, cellsByName(g)); grid != nil {
		return grid
	}
	return gridOf(g, cellsByStructure(g))
}

func cellsByName(g *graphs.Graph) []cell {
	var cells []cell
	for v := range g.NumVertices() {
		first, second, ok := strings.Cut(g.Name(v), "_")
		if !ok {
			first, second = splitPair(g.Name(v))
		}
		row, rowErr := strconv.ParseInt(first, 10, coordinateBits)
		column, columnErr := strconv.ParseInt(second, 10, coordinateBits)
		if rowErr != nil || columnErr != nil {
			return nil
		}
		cells = append(cells, cell{int(row), int(column)})
	}
	return cells
}

// splitPair splits "a,b", "(a, b)" or "[a, b]".
func splitPair(name string) (first, second string) {
	first, second, _ = strings.Cut(strings.Trim(name, "()[]"), ",")
	return strings.TrimSpace(first), strings.TrimSpace(second)
}

// cellsByStructure places each vertex by its distances from two corners on one side.
func cellsByStructure(g *graphs.Graph) []cell {
	var corners []int
	ends := 0
	for v := range g.NumVertices() {
		degree := len(g.Neighbors(v))
		if degree == 2 {
			corners = append(corners, v)
		}
		ends += degree
		if degree < 2 || degree > 4 || len(corners) > 4 {
			return nil
		}
	}
	if len(corners) != 4 {
		return nil
	}
	fromLeft := hops(g, corners[0])
	// Of the three other corners, the farthest is the opposite one.
	opposite := slices.MaxFunc(corners[1:], func(a, b int) int { return fromLeft[a] - fromLeft[b] })
	right := corners[1]
	if right == opposite {
		right = corners[2]
	}
	columns := fromLeft[right] + 1
	rows := fromLeft[opposite] - columns + 2
	latticeEdges := rows*(columns-1) + columns*(rows-1)
	if rows < 3 || columns < 3 || rows*columns != g.NumVertices() || ends != 2*latticeEdges {
		return nil
	}
	cells := make([]cell, g.NumVertices())
	for v, fromRight := range hops(g, right) {
		row := (fromLeft[v] + fromRight - columns + 1) / 2
		cells[v] = cell{row, fromLeft[v] - row}
	}
	return cells
}

// hops returns each vertex's distance from start, or -1.
func hops(g *graphs.Graph, start int) []int {
	distance := slices.Repeat([]int{-1}, g.NumVertices())
	distance[start] = 0
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		for _, u := range g.Neighbors(queue[0]) {
			if distance[u] < 0 {
				distance[u] = distance[queue[0]] + 1
				queue = append(queue, int(u))
			}
		}
	}
	return distance
}

// gridOf checks that a proposed cell for each vertex makes a grid of g.
func gridOf(g *graphs.Graph, cells []cell) *Grid {
	if len(cells) == 0 {
		return nil
	}
	low := cell{math.MaxInt, math.MaxInt}
	high := cell{math.MinInt, math.MinInt}
	for _, c := range cells {
		low = cell{min(low.row, c.row), min(low.column, c.column)}
		high = cell{max(high.row, c.row), max(high.column, c.column)}
	}
	grid := &Grid{Rows: high.row - low.row + 1, Columns: high.column - low.column + 1, FirstRow: low.row, FirstColumn: low.column}
	if grid.Rows > mostCellsPerVertex*len(cells)/grid.Columns {
		return nil
	}
	grid.Cells = slices.Repeat([]int32{-1}, grid.Rows*grid.Columns)
	for v, c := range cells {
		at := (c.row-low.row)*grid.Columns + c.column - low.column
		if grid.Cells[at] >= 0 {
			return nil
		}
		grid.Cells[at] = int32(v)
		for _, u := range g.Neighbors(v) {
			if !touch(c.row, cells[u].row, grid.Rows) || !touch(c.column, cells[u].column, grid.Columns) {
				return nil
			}
		}
	}
	return grid
}

// touch reports whether two rows or columns are the same, side by side, or the first and last of a torus.
func touch(a, b, around int) bool {
	gap := max(a-b, b-a)
	return gap <= 1 || gap == around-1
}
