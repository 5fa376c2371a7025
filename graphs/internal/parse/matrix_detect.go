package parse

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sanguine-graph/sanguine/internal/table"
)

// widestEdgeRow is how many numbers a row may hold and still be likely to be an edge.
const widestEdgeRow = 8

func hasMatrixLabels(g table.Glance) bool {
	if len(g.Rows) < 2 {
		return false
	}
	top := g.Top()
	_, isEntry := matrixEntry(top[len(top)-1])
	return top[0] == "" || !isEntry || len(g.Rows[1]) == len(top)+1
}

// looksLikeMatrix judges a table that would otherwise be read as edges.
func looksLikeMatrix(g table.Glance) bool {
	if hasLoneTop(g) {
		return true
	}
	if !hasMatrixLabels(g) {
		return looksLikeBareMatrix(g)
	}
	labels := g.Top()
	if len(g.Rows[1]) <= len(labels) {
		labels = labels[1:]
	}
	var rowLabels []string
	var body [][]string
	for _, row := range g.Rows[1:] {
		rowLabels = append(rowLabels, row[0])
		body = append(body, row[1:])
	}
	entries, numeric := matrixEntries(body)
	if !numeric || len(labels) < 2 {
		return false
	}
	sameLabels := !slices.ContainsFunc(rowLabels, func(label string) bool { return !slices.Contains(labels, label) })
	square := sameLabels && (len(body) == len(labels) || !g.Whole && len(body) < len(labels))
	if slices.ContainsFunc(rowLabels, table.IsNumber) {
		// pandas heads the columns of an edge list 0, 1 and 2 as well.
		return square && (len(labels) > 3 || len(labels) == 3 && hasZeroDiagonal(entries))
	}
	columns := edgeColumns(Options{}, labels)
	return square || g.Top()[0] == "" && columns[sourceColumn].Find(labels) < 0 && columns[targetColumn].Find(labels) < 0
}

// hasLoneTop reports whether a bare matrix stands under its size, or under
// labels that the rows do not repeat.
func hasLoneTop(g table.Glance) bool {
	if len(g.Rows) < 2 || !looksLikeBareMatrix(table.Glance{Rows: g.Rows[1:], Whole: g.Whole}) {
		return false
	}
	top := g.Top()
	size := len(g.Rows[1])
	if len(top) != size {
		return len(top) == 1 && top[0] == strconv.Itoa(size)
	}
	counts := true
	for i, label := range top {
		counts = counts && label == strconv.Itoa(i)
	}
	columns := edgeColumns(Options{}, top)
	namesEnd := columns[sourceColumn].Find(top) >= 0 || columns[targetColumn].Find(top) >= 0
	return counts || !namesEnd && top[0] != "" && !slices.ContainsFunc(top, table.IsNumber)
}

var bracketsToLines = strings.NewReplacer("array(", "", "[", "", "]", "\n", ")", "", ",", " ", "\n", " ")

// looksLikePrintedMatrix knows a matrix as Python and JSON spell it.
func looksLikePrintedMatrix(head []byte) bool {
	if !nestedListTop.Match(head) {
		return false
	}
	lines := bracketsToLines.Replace(view(head))
	return looksLikeBareMatrix(table.NewGlance([]byte(lines), len(head) == headBytes, table.Options{}))
}

var nestedListTop = regexp.MustCompile(`^\s*(array\()?\[\s*\[`)

func looksLikeBareMatrix(g table.Glance) bool {
	const smallest = 3
	size := len(g.Top())
	uneven := slices.ContainsFunc(g.Rows, func(row []string) bool { return len(row) != size })
	if size < smallest || uneven || len(g.Rows) > size || g.Whole && len(g.Rows) < size {
		return false
	}
	entries, numeric := matrixEntries(g.Rows)
	if !numeric || size > widestEdgeRow {
		return numeric
	}
	if len(entries) < size {
		return false
	}
	binary := true
	symmetric := true
	fractional := false
	for i, row := range entries {
		for j, x := range row {
			binary = binary && (x == 0 || x == 1)
			symmetric = symmetric && x == entries[j][i]
			fractional = fractional || j < 2 && x != float64(int64(x))
		}
	}
	if size == smallest { // three weighted edges have this shape too
		return binary || hasZeroDiagonal(entries)
	}
	return binary || symmetric || fractional || hasZeroDiagonal(entries)
}

func matrixEntries(rows [][]string) (entries [][]float64, numeric bool) {
	for _, row := range rows {
		values := make([]float64, len(row))
		for j, cell := range row {
			values[j], numeric = matrixEntry(cell)
			if !numeric {
				return nil, false
			}
		}
		entries = append(entries, values)
	}
	return entries, numeric
}

func hasZeroDiagonal(entries [][]float64) bool {
	for i, row := range entries {
		if i < len(row) && row[i] != 0 {
			return false
		}
	}
	return true
}
