package program

import (
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// TableLoader is a Program that may build its input from a table.
type TableLoader interface {
	// Recognizes reports whether the file is such a table. It consumes none of it.
	// If the file could be either that or a graph, doubt tells the user how to choose.
	Recognizes(file *textfile.File, o table.Options) (is bool, doubt string)
	// LoadTable reads it.
	LoadTable(file *textfile.File, o table.Options) (Loaded, error)
}

// Loaded is what a TableLoader made of a table.
type Loaded struct {
	Input  Input
	Params []Param // with the values that suit the table as their defaults
	Notes  []string
}
