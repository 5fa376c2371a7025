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
	if err != nil || anyChosen(columns) {
		return true, "" // and LoadTable reports the error
	}
	s := sampleOf(file, o)
	if s.names(columns[0]) {
		return true, ""
	}
	bare := s.asBareTable(columns)
	if bare == nil || s.hasGraphSyntax() {
		return false, ""
	}
	// The two ends of a graph's edges are named alike, and never by fractions.
	if bare.first&bare.second != 0 && (bare.first|bare.second)&fractions == 0 {
		return false, file.Name() + " was read as a graph; if it is a table, give it the header " + columnNames(columns)
	}
	return true, "if " + file.Name() + " is a graph and not a table, pass --source 1"
}

func anyChosen(columns []table.Column) bool {
	return slices.ContainsFunc(columns, func(c table.Column) bool { return c.Chosen != "" })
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

// bareTable says how to read a table that has no header.
type bareTable struct {
	options       table.Options
	columns       []table.Column
	first, second nameKinds // what its first two columns hold
}

// asBareTable returns nil unless the sample has no header, and has the columns in order.
func (s sample) asBareTable(columns []table.Column) *bareTable {
	headless := s.fits(columns, func(rows *table.Reader) bool {
		s.options.Delimiter = rows.Delimiter()
		return rows.Header() == nil
	})
	if !headless {
		return nil
	}
	s.options.Header = "no"
	bare := &bareTable{options: s.options, columns: slices.Clone(columns)}
	// A row may end before its last numbers, which are then gaps.
	for i := len(columns) - 1; i > 0 && columns[i].Numeric; i-- {
		bare.columns[i].Optional = true
	}
	if !s.fits(bare.columns, bare.scan) {
		return nil
	}
	return bare
}

// scan reports whether the numeric columns hold numbers, and some row has every column.
func (b *bareTable) scan(rows *table.Reader) bool {
	widest := 0
	for rows.Next() {
		for i, column := range b.columns {
			if _, err := rows.Float(i); column.Numeric && err != nil && !rows.Missing(i) {
				return false
			}
		}
		b.first.add(string(rows.Field(0)))
		b.second.add(string(rows.Field(1)))
		widest = max(widest, rows.Width())
	}
	return widest >= len(b.columns)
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
