package command

import (
	"math"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// The columns of an --init table.
const (
	initVertex = iota
	initValue
)

var initColumns = []table.Column{
	initVertex: {Names: []string{"vertex", "node", "id", "name", "station", "cell"}},
	initValue:  {Names: []string{"value", "temperature", "reading", "init"}, Numeric: true, Sparse: true},
}

// loadInit reads a table of vertices and numbers. A vertex that it leaves out gets NaN.
func (t *tool) loadInit(path string, g *graphs.Graph, f *graphFlags) ([]float64, error) {
	file, err := textfile.Open(path, f.Encoding)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	isVertex := func(name string) bool {
		_, known := g.Index(name)
		return known
	}
	rows, err := table.New(file, f.tableOptions().Beside(file, isVertex), initColumns...)
	if err != nil {
		return nil, err
	}
	values, given, err := readInitRows(rows, g)
	if err != nil {
		return nil, err
	}
	if given == 0 {
		return nil, rows.Errorf("the table gives no vertex a value; it needs the columns vertex and value")
	}
	if left := len(values) - given; left > 0 {
		t.note(path + " gives no value to " + counted(left, "vertex", "vertices") + ", so the app chooses")
	}
	for _, note := range append(file.Notes(), rows.Notes()...) {
		t.note(path + ": " + note)
	}
	return values, nil
}

func readInitRows(rows *table.Reader, g *graphs.Graph) (values []float64, given int, err error) {
	values = make([]float64, g.NumVertices())
	for v := range values {
		values[v] = math.NaN()
	}
	for rows.Next() {
		name := rows.Text(initVertex)
		v, known := g.Index(name)
		switch {
		case !known && g.Bipartite():
			return nil, 0, rows.Errorf("the graph has no vertex %q; its names are such as %q", name, g.Name(0))
		case !known:
			return nil, 0, rows.Errorf("the graph has no vertex %q", name)
		case rows.Missing(initValue):
			continue
		case !math.IsNaN(values[v]):
			return nil, 0, rows.Errorf("vertex %q has a value already", name)
		}
		values[v], err = rows.Float(initValue)
		if err != nil {
			return nil, 0, err
		}
		if math.IsInf(values[v], 0) {
			return nil, 0, rows.Errorf("the value of vertex %q is not finite", name)
		}
		given++
	}
	return values, given, rows.Err()
}
