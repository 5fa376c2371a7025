package command

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const lineForms = "'+ a b [weight]', '- a b', '+ a' or '- a'"

// removesByOp knows each way to write an op: the signs as keyboards, word processors and spreadsheets give them, and words.
var removesByOp = map[string]bool{
	"+": false, "'+": false, "add": false, "insert": false,
	"-": true, "'-": true, "\u2212": true, "\u2013": true, "remove": true, "delete": true,
}

func parseOp(text string) (removes, ok bool) {
	removes, ok = removesByOp[strings.ToLower(text)]
	return removes, ok
}

// lineParser reads the lines of a change, each of which starts with its op.
type lineParser struct{ options table.Options }

// delimiterOf returns what follows a line's op, so that a name may hold any other delimiter.
func (p lineParser) delimiterOf(line string) string {
	if chosen := p.options.Separator(); chosen != "" {
		return chosen
	}
	at := strings.IndexAny(line, " \t,;|")
	if at < 0 {
		return table.Blanks
	}
	if after := strings.TrimLeft(line[at:], " "); strings.IndexAny(after, "\t,;|") == 0 {
		return after[:1]
	}
	return table.Blanks
}

// fields returns none for a blank line or a comment.
func (p lineParser) fields(line string) (fields []string, _ error) {
	line = strings.TrimSpace(line)
	if p.isComment(line) {
		return nil, nil
	}
	delimiter := p.delimiterOf(line)
	cells, err := table.Split([]byte(line), delimiter)
	for i, cell := range cells {
		// A comment may follow the op and a name. A name that looks like one has quotes.
		if i >= 2 && delimiter == table.Blanks && string(cell) == "#" && p.isComment("#") && !strings.Contains(line, `"#"`) {
			break
		}
		fields = append(fields, string(cell))
	}
	return fields, err
}

func (p lineParser) isComment(line string) bool {
	return line == "" || strings.IndexAny(line, p.options.CommentMarks()) == 0
}

// startsWithOp reports whether a line's first field is an op.
func (p lineParser) startsWithOp(line string) bool {
	fields, _ := p.fields(line)
	if len(fields) == 0 {
		return false
	}
	_, ok := parseOp(fields[0])
	return ok
}

// parse returns no operation for a blank line or a comment.
func (p lineParser) parse(line string) (_ job.Operation, found bool, _ error) {
	fields, err := p.fields(line)
	if err != nil || len(fields) == 0 {
		return job.Operation{}, false, err
	}
	operation, err := p.operationOf(fields)
	if err != nil {
		return operation, false, fmt.Errorf("%s: %w", textfile.Quote(strings.TrimSpace(line)), err)
	}
	return operation, true, nil
}

func (p lineParser) operationOf(fields []string) (o job.Operation, err error) {
	const mostFields = 4
	removes, ok := parseOp(fields[0])
	switch {
	case !ok:
		return o, errors.New("a change is " + lineForms + ", with a space after the sign")
	case len(fields) == 1:
		return o, errors.New("it names no vertex; a change is " + lineForms)
	case len(fields) > mostFields:
		return o, errors.New("it has too many fields; put quotes round a name that holds a space")
	}
	fields = append(fields, make([]string, mostFields-len(fields))...)
	source := fields[1]
	target := fields[2]
	weight := fields[3]
	o = job.NewOperation(removes, source, target)
	if weight == "" {
		return o, o.Check()
	}
	if target == "" {
		return o, errors.New("a vertex has no weight")
	}
	// A removal may repeat the edge's weight. Anything else there is more likely a name with a space.
	if o.Weight, err = p.parseWeight(weight); err != nil {
		return o, err
	}
	o.Weighted = !removes
	return o, o.Check()
}

func (p lineParser) parseWeight(text string) (float64, error) {
	plain := strings.Replace(text, "\u2212", "-", 1)
	if p.options.Decimal == "comma" && !strings.Contains(plain, ".") {
		plain = strings.Replace(plain, ",", ".", 1)
	}
	weight, err := strconv.ParseFloat(plain, 64)
	switch {
	case err == nil && !math.IsNaN(weight) && !strings.ContainsAny(plain, "xX_"):
		return weight, nil
	case table.IsNumber(text) && p.options.Decimal == "":
		return 0, fmt.Errorf("the weight %s is not a plain number; for a decimal comma, pass --decimal comma", textfile.Quote(text))
	}
	return 0, fmt.Errorf("the weight %s is not a number; put quotes round a name that holds a space", textfile.Quote(text))
}
