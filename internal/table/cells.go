package table

import (
	"bytes"
	"strings"
	"unicode"

	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// Split returns the cells of one line, up to the last that is not empty. They
// are valid for as long as line is.
func Split(line []byte, delimiter string) ([][]byte, error) {
	s := splitter{delimiter: delimiter, quotes: true}
	return s.split(line)
}

// Glance is a rough look at the top of a text, for telling what kind of table
// it is before its columns are asked for.
type Glance struct {
	Delimiter string
	Rows      [][]string // without blank lines and comments
	Whole     bool       // Rows are all that there are
}

// NewGlance splits head, which is the whole text unless cut is set.
func NewGlance(head []byte, cut bool, o Options) Glance {
	g := Glance{Delimiter: o.Separator(), Whole: !cut}
	marks := comments{marks: o.CommentMarks()}
	for line := range bytes.Lines(head) {
		line, ended := bytes.CutSuffix(line, []byte{'\n'})
		if len(trim(line)) == 0 || marks.isMarked(line) || cut && !ended {
			continue
		}
		if len(g.Rows) == sampleRows {
			g.Whole = false
			break
		}
		if g.Delimiter == "" {
			g.Delimiter = firstDelimiter(line)
		}
		if cells, _ := Split(line, g.Delimiter); len(cells) > 0 {
			g.Rows = append(g.Rows, texts(cells))
		}
	}
	return g
}

func firstDelimiter(line []byte) string {
	for _, delimiter := range []string{"\t", ";", ",", "|"} {
		if cells, _ := Split(line, delimiter); len(cells) > 1 {
			return delimiter
		}
	}
	return Blanks
}

// Top returns the first row, or nil.
func (g Glance) Top() []string {
	if len(g.Rows) == 0 {
		return nil
	}
	return g.Rows[0]
}

// IsNumber reports whether text is a number, with either decimal mark.
func IsNumber(text string) bool { return isNumber(text) }

// ShellWord spells a header so that it can be typed after a flag.
func ShellWord(header string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-.:", r)
	}
	switch {
	case strings.ContainsFunc(header, unicode.IsControl):
		return textfile.Quote(header)
	case strings.ContainsFunc(header, special):
		return "'" + strings.ReplaceAll(header, "'", `'\''`) + "'"
	}
	return header
}
