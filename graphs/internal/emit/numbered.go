package emit

import (
	"errors"
	"fmt"
	"math"
	"strconv"
)

// number returns each vertex's number from 1, for formats that have no names.
// If the names are 1 to n in any order they are kept.
func number(g Graph) (numbers []int, kept bool) {
	numbers = make([]int, g.NumVertices())
	kept = true
	for v := 0; v < len(numbers) && kept; v++ {
		n, _ := strconv.Atoi(g.Name(v))
		numbers[v] = n
		kept = n >= 1 && n <= len(numbers) && strconv.Itoa(n) == g.Name(v)
	}
	for v := 0; v < len(numbers) && !kept; v++ {
		numbers[v] = v + 1
	}
	return numbers, kept
}

func reviewNumbering(g Graph) ([]string, error) {
	if _, kept := number(g); kept {
		return nil, nil
	}
	return []string{fmt.Sprintf("this format has no names, so the vertices are numbered 1 to %d in their order, from %.60q", g.NumVertices(), g.Name(0))}, nil
}

// putNumberedEdge ends a line with an edge's numbers and, if asked, its weight.
func (w *writer) putNumberedEdge(from, to int, weight float64, weighted bool) {
	w.putInt(from)
	w.put(" ")
	w.putInt(to)
	if weighted {
		w.put(" ")
		w.putFloat(weight)
	}
	w.put("\n")
}

func writeMatrixMarket(w *writer) {
	w.put("%%MatrixMarket matrix coordinate ")
	w.putEither(w.Weighted(), "real ", "pattern ")
	w.putEither(w.Directed(), "general\n", "symmetric\n")
	w.buf = fmt.Appendf(w.buf, "%d %[1]d %d\n", w.NumVertices(), w.numEdges())
	numbers, _ := number(w)
	for e := range w.edges() {
		row := numbers[e.from]
		column := numbers[e.to]
		if !w.Directed() && row < column { // A symmetric matrix gives its lower triangle.
			row, column = column, row
		}
		w.putNumberedEdge(row, column, e.weight, w.Weighted())
	}
}

// writeDIMACS writes a flow or shortest-path problem if the graph is directed,
// and a colouring problem if not.
func writeDIMACS(w *writer) {
	numbers, _ := number(w)
	if source, sink, ok := w.Terminals(); ok && w.Directed() {
		w.buf = fmt.Appendf(w.buf, "p max %d %d\nn %d s\nn %d t\n", w.NumVertices(), w.numEdges(), numbers[source], numbers[sink])
	} else {
		w.putEither(w.Directed(), "p sp ", "p edge ")
		w.putNumberedEdge(w.NumVertices(), w.numEdges(), 0, false)
	}
	for e := range w.edges() {
		w.putEither(w.Directed(), "a ", "e ")
		w.putNumberedEdge(numbers[e.from], numbers[e.to], e.weight, w.Weighted() || w.Directed())
	}
}

func reviewDIMACS(g Graph) ([]string, error) {
	notes, err := reviewNumbering(g)
	if g.Directed() && !g.Weighted() {
		notes = append(notes, "a DIMACS arc must have a weight, so each is given 1")
	}
	return notes, err
}

func writeMETIS(w *writer) {
	w.buf = fmt.Appendf(w.buf, "%d %d", w.NumVertices(), w.NumEdges())
	w.putEither(w.Weighted(), " 1\n", "\n")
	numbers, _ := number(w)
	byNumber := make([]int, len(numbers))
	for v, n := range numbers {
		byNumber[n-1] = v
	}
	for line := range w.vertices() {
		v := byNumber[line]
		for i, u := range w.Out(v) {
			w.putEither(i > 0, " ", "")
			w.putInt(numbers[u])
			if w.Weighted() {
				w.put(" ")
				w.putFloat(w.OutWeights(v)[i])
			}
		}
		w.put("\n")
	}
}

func reviewMETIS(g Graph) ([]string, error) {
	if g.Directed() {
		return nil, errors.New("the metis format cannot hold a directed graph: use .mtx, or read the graph with --undirected")
	}
	for v := range g.NumVertices() {
		for _, weight := range g.OutWeights(v) {
			if weight < 1 || weight > math.MaxInt32 || weight != math.Trunc(weight) {
				return nil, fmt.Errorf("the metis format holds only positive 32-bit integers as weights, and an edge of %.60q weighs %v: use .mtx", g.Name(v), weight)
			}
		}
	}
	return reviewNumbering(g)
}
