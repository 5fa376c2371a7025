package framework

import (
	"math"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// A Loader builds its own graph from a table, such as a CSV file of measurements. The command line
// calls it if the input's header names the first of its Columns, or if a parameter picks any of them.
// A file with no header goes to it too, if the file has the columns in order and its first two
// do not look like the ends of edges: both whole numbers, or both words. Other input is read as a graph.
type Loader[V any] interface {
	Columns() []Column
	Load(rows *Table) (*Loaded[V], error)
}

// Column is a column that a [Loader] wants. If the header does not name it, it is the first
// suitable column that is left over, and the user is told.
type Column struct {
	// Names are the headers that it goes by, best first. Case, punctuation and a unit in brackets do not count.
	Names []string
	// Numeric columns hold numbers, and may have empty cells.
	Numeric bool
	// Param, if set, names the program's parameter by which a user picks the column, by header or by number from 1.
	Param string
}

// Loaded is what a [Loader] made of a table.
type Loaded[V any] struct {
	Graph *graphs.Graph
	// Input is nil, or as for [WithInput].
	Input []float64
	// Program is the loader itself, perhaps with parameters that suit the table better.
	// On the command line, those that the user gave still win. Other fields that Load sets are stored
	// with the job, so they must be of types that a value may have, and take at most 256 KiB.
	Program Program[V]
	// Notes tell the user what was assumed.
	Notes []string
}

// Table streams the rows of a CSV, TSV or space-separated file, whatever its encoding, compression
// and decimal mark. Its methods take a column's index in the loader's Columns. It keeps the
// first fault, which then ends the rows and fails the load, so a loader need not check for any.
type Table struct {
	rows *table.Reader
	err  error
}

// Next moves to the next row, and reports whether there is one.
func (t *Table) Next() bool { return t.err == nil && t.rows.Next() }

// Text returns a cell of the current row.
func (t *Table) Text(column int) string { return t.rows.Text(column) }

// Number returns a cell of the current row, or NaN if it is empty or says so, as "n/a" does.
func (t *Table) Number(column int) float64 {
	if t.err != nil || t.rows.Missing(column) {
		return math.NaN()
	}
	number, err := t.rows.Float(column)
	if err != nil {
		t.err = err
		return math.NaN()
	}
	return number
}

// Errorf returns an error that names the file and the current line.
func (t *Table) Errorf(format string, args ...any) error { return t.rows.Errorf(format, args...) }

// LoadTable has a loader read the table in a file, or in standard input if path is "-".
func LoadTable[V any](path string, loader Loader[V]) (*Loaded[V], error) {
	file, err := textfile.Open(path, "")
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return load(file, table.Options{}, loader)
}
