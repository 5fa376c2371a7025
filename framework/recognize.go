package framework

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// sampleBytes is how far into a file we look to tell a loader's table from a graph.
const sampleBytes = 16 << 10

func (l loadingProgram[V]) Recognizes(file *textfile.File, o table.Options) (is bool, doubt string) {
	columns, err := columnsOf(l.loader)
	if err != nil || slices.ContainsFunc(columns, func(c table.Column) bool { return c.Chosen != "" }) {
		return true, "" // and LoadTable reports the error
	}
	s := sampleOf(file, o)
	if s.names(columns[0]) {
		return true, ""
	}
	first, second, ok := s.bareRows(columns)
	if !ok || s.hasGraphSyntax() {
		return false, ""
	}
	// The two ends of a graph's edges are named alike, and never by fractions.
	if first&second != 0 && (first|second)&fractions == 0 {
		return false, file.Name() + " was read as a graph; if it is a table, give it the header " + columnNames(columns)
	}
	return true, file.Name() + " was read as a table; if it is a graph, pass --source 1"
}

// sample is the first whole lines of a file.
type sample struct {
	name    string
	text    []byte
	options table.Options
}

func sampleOf(file *textfile.File, o table.Options) sample {
	text := file.Peek(sampleBytes)
	if len(text) >= sampleBytes {
		text = text[:bytes.LastIndexByte(text[:sampleBytes], '\n')+1]
	}
	return sample{name: file.Name(), text: text, options: o}
}

// fits reports whether the sample is a table with these columns, whose rows satisfy accept.
func (s sample) fits(columns []table.Column, accept func(*table.Reader) bool) bool {
	file, err := textfile.New(bytes.NewReader(s.text), s.name, "utf-8")
	if err != nil {
		return false
	}
	defer file.Close()
	rows, err := table.New(file, s.options, columns...)
	return err == nil && accept(rows)
}

// names reports whether the header names a column.
func (s sample) names(column table.Column) bool {
	return slices.ContainsFunc(column.Names, func(name string) bool {
		named := table.Column{Names: []string{name}, Chosen: name, Numeric: column.Numeric}
		return s.fits([]table.Column{named}, func(*table.Reader) bool { return true })
	})
}

// bareRows reports whether the sample has no header and has the columns in order, and what its first two hold.
func (s sample) bareRows(columns []table.Column) (first, second nameKinds, ok bool) {
	ok = s.fits(columns, func(rows *table.Reader) bool {
		for rows.Next() {
			for i, column := range columns {
				if _, err := rows.Float(i); column.Numeric && err != nil && !rows.Missing(i) {
					return false
				}
			}
			first.add(string(rows.Field(0)))
			second.add(string(rows.Field(1)))
		}
		return rows.Header() == nil && first != 0 && rows.UsualWidth() >= len(columns)
	})
	return first, second, ok
}

// hasGraphSyntax reports whether the sample is in a format that only graphs have.
func (s sample) hasGraphSyntax() bool {
	g, err := graphs.Read(bytes.NewReader(s.text), s.name, graphs.ReadOptions{})
	return err == nil && !slices.Contains([]string{"edgelist", "csv", "tsv"}, g.Source().Format)
}

// nameKinds is the set of the kinds of text that a column holds.
type nameKinds int

const (
	wholeNumbers nameKinds = 1 << iota
	fractions
	words
)

func (k *nameKinds) add(cell string) {
	number, notNumber := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	switch {
	case cell == "":
	case notNumber != nil:
		*k |= words
	case number != math.Trunc(number):
		*k |= fractions
	default:
		*k |= wholeNumbers
	}
}
