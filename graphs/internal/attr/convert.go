package attr

import (
	"math"
	"strconv"
	"strings"
)

// maxExact is the size up to which a float64 holds every integer.
const maxExact = 1 << 53

// Convert returns c with values of another kind. If one cannot be read as that
// kind, it returns nil and that value.
func (c *Column) Convert(kind Kind) (converted *Column, misfit string) {
	return c.convert(kind, parseNumber)
}

func (c *Column) convert(kind Kind, number func(string) (float64, bool)) (converted *Column, misfit string) {
	if kind == c.Kind {
		return c, ""
	}
	converted = &Column{Name: c.Name, Kind: kind, Whole: kind == Number}
	for place := range c.count {
		if text := c.textAt(place); !converted.appendParsed(c.rowAt(place), text, number) {
			return nil, text
		}
	}
	return converted, ""
}

// appendParsed reports whether text is a value of c's kind, or says that there is none.
func (c *Column) appendParsed(row int, text string, number func(string) (float64, bool)) bool {
	if c.Kind == Text {
		c.AppendText(row, text)
		return true
	}
	text = strings.TrimSpace(text)
	if isMissing(text) {
		return true
	}
	switch c.Kind {
	case Number:
		x, ok := number(text)
		c.Whole = c.Whole && math.Abs(x) <= maxExact && !strings.ContainsAny(text, ".,eE")
		c.AppendNumber(row, x)
		return ok
	case Bool:
		x, ok := parseBool(text)
		c.AppendNumber(row, x)
		return ok
	}
	list, ok := parseList(text)
	c.AppendList(row, list)
	return ok
}

// isMissing knows how pandas, R, Python and JSON spell an absent value.
func isMissing(text string) bool {
	switch text {
	case "", "NaN", "nan", "NAN", "NA", "N/A", "n/a", "#N/A", "<NA>", "null", "NULL", "None":
		return true
	}
	return false
}

func parseNumber(text string) (float64, bool) {
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil && !math.IsNaN(x) && !strings.ContainsAny(text, "xX_")
}

// IsNumber reports whether text is a number as programs write it.
func IsNumber(text string) bool {
	_, ok := parseNumber(strings.TrimSpace(text))
	return ok
}

// isCode reports whether text would lose digits as a number, as a postcode or
// a 64-bit identifier would.
func isCode(text string) bool {
	digits := strings.TrimPrefix(text, "-")
	if digits == "" || strings.Trim(digits, "0123456789") != "" {
		return false
	}
	n, err := strconv.ParseUint(digits, 10, 64)
	return err != nil || n > maxExact || len(digits) > 1 && digits[0] == '0'
}

func parseBool(text string) (float64, bool) {
	switch strings.ToLower(text) {
	case "true", "1":
		return 1, true
	case "false", "0":
		return 0, true
	}
	return 0, false
}

// parseList reads numbers in brackets, as JSON, Python and numpy print them.
func parseList(text string) ([]float64, bool) {
	if len(text) < 2 {
		return nil, false
	}
	if brackets := text[:1] + text[len(text)-1:]; brackets != "[]" && brackets != "()" {
		return nil, false
	}
	var list []float64
	separates := func(r rune) bool { return strings.ContainsRune(",; \t\n", r) }
	for item := range strings.FieldsFuncSeq(text[1:len(text)-1], separates) {
		x, ok := parseNumber(item)
		if !ok || isCode(item) {
			return nil, false
		}
		list = append(list, x)
	}
	return list, true
}
