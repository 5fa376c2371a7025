package figures

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// Table is a titled table of text.
type Table struct {
	Title  string
	Note   string
	Header []string
	Rows   [][]string
}

// Add appends a row, which must be as long as the header.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// Markdown pads the columns, so that the table reads in a terminal too. One without rows gives nothing.
func (t Table) Markdown() string {
	if len(t.Rows) == 0 {
		return ""
	}
	widths := make([]int, len(t.Header))
	rule := make([]string, len(t.Header))
	rows := append([][]string{t.Header, rule}, t.Rows...)
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for i, width := range widths {
		rule[i] = strings.Repeat("-", width)
	}
	var text strings.Builder
	fmt.Fprintf(&text, "### %s\n\n", t.Title)
	for _, row := range rows {
		for i, cell := range row {
			fmt.Fprintf(&text, "| %-*s ", widths[i], cell)
		}
		text.WriteString("|\n")
	}
	if t.Note != "" {
		fmt.Fprintf(&text, "\n%s\n", t.Note)
	}
	return text.String() + "\n"
}

// WithoutEmptyColumns drops the columns in which no row has anything.
func (t Table) WithoutEmptyColumns() Table {
	kept := Table{Title: t.Title, Note: t.Note, Rows: make([][]string, len(t.Rows))}
	for column, name := range t.Header {
		if !slices.ContainsFunc(t.Rows, func(row []string) bool { return row[column] != "" }) {
			continue
		}
		kept.Header = append(kept.Header, name)
		for i, row := range t.Rows {
			kept.Rows[i] = append(kept.Rows[i], row[column])
		}
	}
	return kept
}
