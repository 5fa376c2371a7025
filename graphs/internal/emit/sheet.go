package emit

import "iter"

// A sheet is a table with a row for each vertex or each edge.
type sheet struct {
	ofEdges  bool
	weighted bool // it has a column of weights
	directed bool // and one that says "Directed"
	columns  []Column
}

// sheet returns the results of the vertices, or else those of the edges, or else the edges.
func (p *Plan) sheet() sheet {
	switch {
	case p.Values != nil:
		return sheet{columns: p.vertexColumns}
	case p.EdgeValues != nil:
		return sheet{ofEdges: true, columns: p.edgeColumns}
	}
	return sheet{ofEdges: true, weighted: p.Weighted(), directed: p.Directed(), columns: p.edgeColumns}
}

// header uses Gephi's words, in the lower case that networkx expects of a data frame.
func (s sheet) header() []Column {
	header := []Column{{Name: "vertex"}}
	if s.ofEdges {
		header = []Column{{Name: "source"}, {Name: "target"}}
	}
	if s.weighted {
		header = append(header, Column{Name: "weight", Kind: Float})
	}
	if s.directed {
		header = append(header, Column{Name: "type"})
	}
	return append(header, s.columns...)
}

// rows leaves out the edges that have no result, where results are wanted.
func (w *writer) rows(s sheet) iter.Seq[row] {
	return func(yield func(row) bool) {
		if !s.ofEdges {
			for v := range w.vertices() {
				if !yield(vertexRow(v)) {
					return
				}
			}
			return
		}
		for e := range w.edges() {
			if w.EdgeValues != nil {
				w.scratch = w.EdgeValues.Append(w.scratch[:0], e.index)
				if len(w.scratch) == 0 {
					continue
				}
			}
			if !yield(e) {
				return
			}
		}
	}
}

// eachCell calls put for each place of the header, in order.
func (w *writer) eachCell(s sheet, r row, put func(place int, x value, present bool)) {
	place := 0
	next := func(x value, present bool) {
		put(place, x, present)
		place++
	}
	next(value{text: w.Name(r.from)}, true)
	if s.ofEdges {
		next(value{text: w.Name(r.to)}, true)
	}
	if s.weighted {
		next(value{kind: Float, number: r.weight}, true)
	}
	if s.directed {
		next(value{text: "Directed"}, true)
	}
	for _, c := range s.columns {
		next(w.value(c, r))
	}
}
