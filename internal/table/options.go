package table

import (
	"fmt"
	"strings"
)

// Options settles what a table leaves open. The zero value detects everything.
type Options struct {
	Delimiter string // any text, "tab" or "space"
	Header    string // "yes" or "no"
	Decimal   string // "point" or "comma"
	Comment   string // the characters that start a comment line, or "none"; "#%" if empty

	// Bare is for lists that programs write, where a header or a quote is the
	// exception and needs evidence. It is no flag.
	Bare bool
	// ShortRowAdvice is added to the error for a row that lacks a field, in a
	// table without a header. It is no flag either.
	ShortRowAdvice string
	// IsKey, if set, reports whether text is known to belong in the first column.
	IsKey func(text string) bool
}

// Column describes a column that the caller wants. Without a header, columns
// stand in the order in which they are asked for.
type Column struct {
	// Names are the headers that it goes by, best first. Case, punctuation and
	// a unit in brackets do not count. Messages use the first name.
	Names []string
	// Chosen is the user's choice, by header or by number from 1, and Flag is
	// the flag that makes it. Both may be empty.
	Chosen, Flag string
	Numeric      bool
	// Optional columns may be absent or have empty cells, and are asked for
	// last. Without a header, only a Numeric one is looked for.
	Optional bool
	// Sparse columns must be there, but may have empty cells.
	Sparse bool
}

// Validate reports a value that is not among the choices.
func (o Options) Validate() error {
	if o.Header != "" && o.Header != "yes" && o.Header != "no" {
		return fmt.Errorf("--header is yes or no, not %q", o.Header)
	}
	if o.Decimal != "" && o.Decimal != "point" && o.Decimal != "comma" {
		return fmt.Errorf("--decimal is point or comma, not %q", o.Decimal)
	}
	return nil
}

// Separator returns the text that Delimiter stands for.
func (o Options) Separator() string {
	switch strings.ToLower(o.Delimiter) {
	case "tab", `\t`:
		return "\t"
	case "space", "whitespace":
		return Blanks
	case "comma":
		return ","
	case "semicolon":
		return ";"
	}
	return o.Delimiter
}

// CommentMarks returns the characters that start a comment line.
func (o Options) CommentMarks() string {
	switch o.Comment {
	case "":
		return "#%"
	case "none":
		return ""
	}
	return o.Comment
}
