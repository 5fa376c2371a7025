package parse

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/sanguine-graph/sanguine/internal/table"
)

// considerTop looks for the tables that would pass for edges in the first two
// columns, and hold something else.
func (e *edgeRows) considerTop(g table.Glance) error {
	o := &e.options
	switch {
	case o.Source != "" || o.Target != "":
	case o.Header != "no" && (g.Delimiter != table.Blanks || len(g.Top()) > 2) && isVertexTable(g.Top()):
		return e.file.ErrorAt(0, vertexTableAlone)
	case o.Weight == "" && isEdgeIndex(g):
		return e.file.ErrorAt(0, "two long rows look like an edge index, with the sources above the targets, which is not read; transpose it, or pass --weight 3 or --weight none if each row is an edge")
	case listsNeighbors(g):
		return e.file.ErrorAt(0, "the second column holds lists of neighbours, which are not read from a table; give each edge a row, as pandas' explode does, or pass --source 1 --target 2 if they are names")
	case !numbersItsRows(g):
	case len(g.Top()) == 4 && slices.Contains([]string{"", "4", "none"}, o.Weight):
		e.numbered = true
		o.Source = "2"
		o.Target = "3"
		if o.Weight == "" {
			o.Weight = "4"
		}
		e.notef("the first column only numbers the rows, so the file was read as with --source 2 --target 3 --weight %s; if that is wrong, pass --source 1 --target 2", o.Weight)
	default:
		e.notef("the first column was read as the source, but it counts up; if it only numbers the rows, pass --source 2 --target 3")
	}
	return nil
}

var numberList = regexp.MustCompile(`^\[?\d+([,; ]+\d+)*\]?$`)

// listsNeighbors reports whether the second of two columns holds lists of numbers, of differing length.
func listsNeighbors(g table.Glance) bool {
	if g.Delimiter == table.Blanks || len(g.Rows) == 0 {
		return false
	}
	lengths := map[int]bool{}
	for _, row := range g.Rows[1:] {
		if len(row) != 2 || !table.IsNumber(row[0]) || !numberList.MatchString(row[1]) {
			return false
		}
		lengths[len(strings.FieldsFunc(row[1], func(r rune) bool { return !unicode.IsDigit(r) }))] = true
	}
	return len(lengths) > 1 && len(g.Top()) == 2 && !table.IsNumber(g.Top()[0])
}

// isEdgeIndex knows PyTorch Geometric's two rows of vertex numbers.
func isEdgeIndex(g table.Glance) bool {
	const widestEdge = 8
	if len(g.Rows) != 2 || len(g.Rows[0]) != len(g.Rows[1]) || len(g.Rows[0]) < 4 {
		return false
	}
	width := len(g.Rows[0])
	for _, cell := range slices.Concat(g.Rows...) {
		n, err := strconv.ParseFloat(cell, 64)
		if err != nil || width <= widestEdge && (n < 0 || n > float64(2*width) || n != float64(int(n))) {
			return false
		}
	}
	return true
}

// numbersItsRows reports whether the first column counts the rows, and the
// next two hold vertices. A path or a tree counts up too, but its third column
// is a weight: one of a few values, or unlike the vertices before it.
func numbersItsRows(g table.Glance) bool {
	const fewestRows = 4
	if len(g.Rows) < fewestRows {
		return false
	}
	start, err := strconv.Atoi(g.Rows[0][0])
	if err != nil || start < 0 || start > 1 {
		return false
	}
	seconds := map[string]bool{}
	thirds := map[string]bool{}
	steps := 0 // rows that join a vertex to the next
	for i, row := range g.Rows {
		if len(row) < 3 || row[0] != strconv.Itoa(start+i) || len(row) > 3 && isTimeText(row[3]) {
			return false
		}
		if row[1] == strconv.Itoa(start+i+1) {
			steps++
		}
		seconds[row[1]] = true
		thirds[row[2]] = true
	}
	shared := 0
	for vertex := range thirds {
		if seconds[vertex] {
			shared++
		}
	}
	return steps < len(g.Rows)-1 && 2*len(thirds) > len(g.Rows) && 2*shared > len(thirds)
}

func isTimeText(text string) bool {
	x, _ := strconv.ParseFloat(text, 64)
	return isUnixTime(x)
}
