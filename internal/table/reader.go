package table

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"unsafe"

	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// Reader streams the rows of a table. Its methods take the position of a
// column in the call to New, not in the file. It reads no line ahead.
type Reader struct {
	file     *textfile.File
	options  Options
	columns  []Column
	required int // how many columns are not optional

	splitter splitter
	header   []string
	width    int   // of most rows
	places   []int // of each column in the file, or -1
	decimals decimals

	comments
	suspicion *suspicion
	notes     []string

	cells [][]byte
	line  int
	err   error
}

// New works out the layout of the table in f and stops before its first row.
func New(f *textfile.File, o Options, columns ...Column) (*Reader, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	if f.Columns() != nil {
		o = Options{Delimiter: ",", Header: "yes", Decimal: "point", Comment: "none", IsKey: o.IsKey}
	}
	r := &Reader{file: f, options: o, columns: columns, comments: comments{marks: o.CommentMarks()}}
	for _, column := range columns {
		if !column.Optional {
			r.required++
		}
	}
	declared := r.skipPreamble()
	s := r.chooseSample(r.peekLines(), cmp.Or(o.Separator(), declared))
	header, body, err := r.findHeader(s)
	if err != nil {
		return nil, err
	}
	header = withRowNames(header, body, s.delimiter)
	r.splitter = s.splitter
	r.header = header.cells
	r.width = s.width
	r.numbered = holdsNumbers(body, 0) && holdsNumbers(body, r.required-1)
	if err := r.place(header, body); err != nil {
		return nil, err
	}
	r.learnDecimalMark(body)
	if len(s.rows) > 0 && s.rows[0].line < header.line {
		r.notef("the text above the header on line %d was skipped", header.line)
	}
	for f.Line() < header.line+header.lines-1 {
		if _, ok := f.ReadLine(); !ok {
			break
		}
	}
	return r, f.Err()
}

// Excel takes its delimiter from a first line such as "sep=;".
var delimiterLine = regexp.MustCompile(`(?i)^"?sep=(.)"?[,;]*$`)

// skipPreamble consumes leading comments and blank lines, however many, and
// returns the delimiter if the file declares one.
func (r *Reader) skipPreamble() (delimiter string) {
	for {
		line, _, whole := bytes.Cut(r.file.Peek(sampleBytes), []byte{'\n'})
		switch m := delimiterLine.FindSubmatch(line); {
		case !whole:
			return delimiter
		case m != nil:
			delimiter = string(m[1])
		case r.isPlainComment(line) && !endsInDict(view(line)):
			r.lastComment = append(r.lastComment[:0], trim(line)...)
		case len(trim(line)) > 0:
			return delimiter
		}
		r.file.ReadLine()
	}
}

func (r *Reader) learnDecimalMark(body []row) {
	r.decimals.mark = map[string]byte{"point": '.', "comma": ','}[r.options.Decimal]
	for _, row := range body {
		for i, column := range r.columns {
			if column.Numeric {
				r.decimals.learn(row.cell(r.places[i]))
			}
		}
	}
}

// Next moves to the next row, in which no required cell is empty. When it
// returns false, check Err.
func (r *Reader) Next() bool {
	for r.err == nil {
		line, ok := r.file.ReadLine()
		if !ok {
			r.err = cmp.Or(r.file.Err(), r.settleComments(), r.settleSuspicion())
			break
		}
		r.line = r.file.Line()
		if r.isMarked(line) && r.isComment(line) {
			continue
		}
		var err error
		r.cells, err = r.splitter.splitLines(line, r.file.ReadLine)
		if err != nil {
			r.err = r.Errorf("%w", err)
		} else if len(r.cells) > 0 && !r.repeatsHeader() {
			r.err = r.checkRow()
			return r.err == nil
		}
	}
	return false
}

func (r *Reader) checkRow() error {
	if r.header != nil && r.file.StartsPart(r.line) && r.looksLikeHeader() {
		return r.Errorf("this part has the columns %s, and the first has %s", quoteRow(texts(r.cells)), quoteRow(r.header))
	}
	for i := range r.required {
		cell := r.Bytes(i)
		lacks := len(cell) == 0 && !r.columns[i].Numeric || r.header == nil && r.places[i] >= len(r.cells)
		if lacks && !r.columns[i].Sparse {
			return r.Errorf("the row %s has no %s%s", quoteRow(texts(r.cells)), r.columns[i].Names[0], r.layoutAdvice())
		}
		if r.markedName == 0 && r.isMarked(cell) {
			r.markedName = r.line
		}
	}
	if len(r.header) >= r.required && len(r.cells) > len(r.header) && (r.options.Header == "" || !isNumber(r.header[0])) {
		return r.Errorf("the row has %d fields and the header has %d; put quotes round a name or a number that holds %q",
			len(r.cells), len(r.header), r.splitter.delimiter)
	}
	if r.suspicion != nil {
		return r.testSuspicion()
	}
	return nil
}

func (r *Reader) layoutAdvice() string {
	if r.header != nil {
		return ""
	}
	return "; pass --delimiter if it was split wrongly, or --header yes to skip a first line" + r.options.ShortRowAdvice
}

// Err returns the fault that stopped Next, if any.
func (r *Reader) Err() error { return r.err }

// Line returns the line on which the current row starts.
func (r *Reader) Line() int { return r.line }

// Errorf returns an error at the current row.
func (r *Reader) Errorf(format string, args ...any) error {
	return r.file.ErrorAt(r.line, format, args...)
}

// Header returns the file's header, or nil if it has none.
func (r *Reader) Header() []string { return r.header }

// Delimiter returns the text between fields.
func (r *Reader) Delimiter() string { return r.splitter.delimiter }

// Place returns where a column stands in the file, from 0, or -1 if it is absent.
func (r *Reader) Place(column int) int { return r.places[column] }

// Width returns the number of fields in the current row, wanted or not.
func (r *Reader) Width() int { return len(r.cells) }

// UsualWidth returns the Width of most rows near the top.
func (r *Reader) UsualWidth() int { return r.width }

// Bytes returns a cell of the current row, valid until the next call to Next.
func (r *Reader) Bytes(column int) []byte {
	return r.Field(r.places[column])
}

// Field is Bytes by place in the file. It is nil where the row has no field.
func (r *Reader) Field(place int) []byte {
	if place < 0 || place >= len(r.cells) {
		return nil
	}
	return r.cells[place]
}

// Settled reports whether rows of whole numbers can no longer change how the
// table is read, so that a caller may take them straight from the file.
func (r *Reader) Settled() bool { return r.suspicion == nil || r.suspicion.takenAsHeader }

// HasDecimalPoint reports whether the decimal mark is known to be a point.
func (r *Reader) HasDecimalPoint() bool { return r.decimals.mark == '.' }

// Text returns a copy of a cell of the current row.
func (r *Reader) Text(column int) string { return string(r.Bytes(column)) }

// Missing reports whether a cell is empty or says so, as NaN and n/a do.
func (r *Reader) Missing(column int) bool { return isMissing(view(r.Bytes(column))) }

// Float parses a cell with the table's decimal mark. A Missing cell is an
// error, so the result is never NaN, though it may be infinite.
func (r *Reader) Float(column int) (float64, error) {
	x, err := r.decimals.parse(view(r.Bytes(column)))
	if err != nil {
		return 0, r.Errorf("the %s %s %w", r.columns[column].Names[0], textfile.Quote(r.Bytes(column)), err)
	}
	return x, nil
}

// Number reads text with the table's decimal mark, once the table has been read.
func (r *Reader) Number(text string) (float64, bool) {
	x, err := r.decimals.parse(text)
	return x, err == nil
}

// Notes returns what was assumed about the table so far, to tell the user.
func (r *Reader) Notes() []string { return r.notes }

func (r *Reader) notef(format string, args ...any) {
	const most = 10
	if len(r.notes) < most {
		r.notes = append(r.notes, fmt.Sprintf(format, args...))
	}
}

// view spares a copy of a cell that is only looked at.
func view(cell []byte) string { return unsafe.String(unsafe.SliceData(cell), len(cell)) }
