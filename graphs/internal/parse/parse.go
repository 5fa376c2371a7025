// Package parse reads graph files into names and edges.
package parse

import (
	"bytes"
	"strconv"

	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/graphs/internal/names"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// Options mirrors graphs.ReadOptions, which documents it.
type Options struct {
	Format                 string
	Directed, Undirected   bool
	Source, Target, Weight string
	Delimiter              string
	Encoding               string
	Header                 string
	Decimal                string
}

// Graph is what a file held.
type Graph struct {
	Names    names.Table
	Edges    csr.Edges
	Directed bool
	Format   string
	Notes    []string
}

// Formats returns the names of the formats.
func Formats() []string { return []string{"edgelist"} }

// File reads an edge list.
func File(f *textfile.File, o Options, _ bool) (*Graph, error) {
	g := &Graph{Format: "edgelist", Directed: o.Directed}
	for line, ok := f.ReadLine(); ok; line, ok = f.ReadLine() {
		fields := bytes.Fields(line)
		if len(fields) == 0 || fields[0][0] == '#' {
			continue
		}
		if len(fields) < 2 {
			return nil, f.Errorf("an edge needs two vertices")
		}
		weight := csr.NoWeight
		if w, err := strconv.ParseFloat(string(bytes.TrimSuffix(fields[len(fields)-1], []byte("}"))), 64); err == nil && len(fields) > 2 {
			weight = w
		}
		g.Edges.AddWeighted(g.Names.Add(names.View(fields[0])), g.Names.Add(names.View(fields[1])), weight)
	}
	if f.Err() != nil || g.Names.Len() == 0 {
		return nil, f.ErrorAt(0, "the file holds no vertex")
	}
	return g, g.Names.Err()
}
