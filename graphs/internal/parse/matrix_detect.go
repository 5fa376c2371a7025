package parse

import (
	"slices"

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
		return binary || symmetric && hasZeroDiagonal(entries)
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
