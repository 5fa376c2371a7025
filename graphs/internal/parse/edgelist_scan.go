package parse

import (
	"bytes"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/sanguine-graph/sanguine/graphs/internal/names"
)

// A fieldRole is what a field of a plain line holds.
type fieldRole uint8

const (
	sourceField fieldRole = iota
	targetField
	weightField
	ignoredField
)

// plainLine is the shape of nearly every line in a large edge list: a fixed
// number of fields, with no quotes, padding or gaps. Such lines skip the table
// reader. Any other line goes through it, so this changes only speed.
type plainLine struct {
	roles     []fieldRole
	delimits  [256]bool // the bytes that may stand between fields
	endsField [256]bool // those, and the line's end
	special   [256]bool // the bytes that need the table reader at the head of a field
	// The weight field is before, a number if weighted, then after.
	before, after string
	weighted      bool
	fractions     bool // a weight may have a decimal point
}

// piece is a run of whole lines that one goroutine reads.
type piece struct {
	text    []byte
	size    int // of the leading lines that were read
	ends    []uint32
	weights []float64
	unknown []newName
}

// newName is an end whose name was not in the table when its piece was read.
type newName struct {
	at  uint32 // in ends
	key names.Key
}

// read takes the leading plain lines of p. It stops before a line with a name
// that is not known and that admits refuses. It changes nothing but p.
func (shape *plainLine) read(p *piece, known *names.Table, admits func(name string) bool) {
	p.size = 0
	lines := bytes.Count(p.text, []byte{'\n'})
	p.ends = slices.Grow(p.ends[:0], 2*lines)
	p.weights = p.weights[:0]
	if shape.weighted {
		p.weights = slices.Grow(p.weights, lines)
	}
	p.unknown = p.unknown[:0]
	var b lineBatch
	for full := true; full; {
		shape.scan(p.text, p.size, &b)
		first := len(p.ends)
		p.ends = p.ends[:first+2*b.lines]
		known.FindAll(p.text, b.keys[:2*b.lines], p.ends[first:])
		for i, index := range p.ends[first:] {
			if index != names.Unknown {
				continue
			}
			if !admits(b.keys[i].In(p.text)) {
				b.lines = i / 2
				break
			}
			p.unknown = append(p.unknown, newName{uint32(first + i), b.keys[i]})
		}
		p.ends = p.ends[:first+2*b.lines]
		if shape.weighted {
			p.weights = append(p.weights, b.weights[:b.lines]...)
		}
		p.size = b.starts[b.lines]
		full = b.lines == len(b.weights)
	}
}

// lineBatch is some lines whose names are looked up together.
type lineBatch struct {
	lines   int
	keys    [names.Batch]names.Key
	weights [names.Batch / 2]float64
	starts  [names.Batch/2 + 1]int // of each line, and then the end
}

// scan fills b from the lines of text that start at a byte. Text ends in a line end.
func (shape *plainLine) scan(text []byte, at int, b *lineBatch) {
	last := len(shape.roles) - 1
	for b.lines = 0; ; b.lines++ {
		b.starts[b.lines] = at
		if b.lines == len(b.weights) || at == len(text) || shape.special[text[at]] {
			return
		}
		for place, role := range shape.roles {
			var ok bool
			switch role {
			case weightField:
				b.weights[b.lines], at, ok = shape.scanWeight(text, at)
			case ignoredField:
				at, ok = shape.scanText(text, at, at)
			default:
				at, ok = shape.scanName(text, at, &b.keys[2*b.lines+int(role)])
			}
			if !ok || place < last && !shape.delimits[text[at]] || place == last && text[at] != '\n' {
				return
			}
			at++
		}
	}
}

func (shape *plainLine) scanName(text []byte, start int, key *names.Key) (end int, ok bool) {
	number := uint32(0)
	for end = start; text[end]-'0' <= 9; end++ {
		number = 10*number + uint32(text[end]-'0')
	}
	digits := end - start
	ok = shape.endsField[text[end]] && (digits == 1 || digits > 1 && digits <= names.MaxDigits && text[start] != '0')
	if !ok {
		number = names.NoNumber
		end, ok = shape.scanText(text, start, end)
	}
	*key = names.Key{Start: uint32(start), End: uint32(end), Number: number}
	return end, ok
}

// scanText finds the end of a field, which is not before from.
func (shape *plainLine) scanText(text []byte, start, from int) (end int, ok bool) {
	for end = from; !shape.endsField[text[end]]; {
		end++
	}
	if end == start || shape.special[text[start]] || end-start > names.MaxLength {
		return end, false
	}
	if mayBeSpace(text[start]) || mayBeSpace(text[end-1]) {
		return end, len(bytes.TrimSpace(text[start:end])) == end-start
	}
	return end, true
}

func mayBeSpace(c byte) bool { return c <= ' ' || c >= utf8.RuneSelf }

func (shape *plainLine) scanWeight(text []byte, start int) (weight float64, end int, ok bool) {
	start, ok = skipText(text, start, shape.before)
	if !ok || !shape.weighted {
		return 0, start, ok
	}
	weight, end, ok = shape.scanShortDecimal(text, start)
	if !ok {
		for end = start; shape.inWeight(text[end]); {
			end++
		}
		var err error
		if weight, err = strconv.ParseFloat(names.View(text[start:end]), 64); err != nil {
			return 0, end, false
		}
	}
	end, ok = skipText(text, end, shape.after)
	return weight, end, ok
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// scanShortDecimal reads up to 15 digits. They and their power of ten are both
// exact as floats, so one division rounds as ParseFloat does.
func (shape *plainLine) scanShortDecimal(text []byte, start int) (x float64, end int, ok bool) {
	var mantissa int64
	for end = start; text[end]-'0' <= 9; end++ {
		mantissa = 10*mantissa + int64(text[end]-'0')
	}
	whole := end - start
	decimals := 0
	if text[end] == '.' && shape.fractions {
		for end++; text[end]-'0' <= 9; end++ {
			mantissa = 10*mantissa + int64(text[end]-'0')
			decimals++
		}
	}
	if whole == 0 || whole+decimals >= len(powersOfTen) || shape.inWeight(text[end]) {
		return 0, end, false
	}
	return float64(mantissa) / powersOfTen[decimals], end, true
}

func (shape *plainLine) inWeight(c byte) bool {
	return c-'0' <= 9 || c == '.' && shape.fractions || c == '-' || c == 'e'
}

func skipText(text []byte, start int, wanted string) (end int, ok bool) {
	end = start + len(wanted)
	return end, wanted == "" || end < len(text) && string(text[start:end]) == wanted
}
