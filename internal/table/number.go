package table

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
)

var (
	errNotNumber  = errors.New("is not a number")
	errEitherMark = errors.New("may have a decimal comma or a thousands comma; pass --decimal comma or --decimal point")
	errOtherMark  = errors.New("does not use the same decimal mark as the rest of the table; correct it, or pass --decimal")

	grouped = map[byte]*regexp.Regexp{
		'.': regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?$`),
		',': regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([. ']\d{3})+(,\d*)?$`),
	}
	typography = strings.NewReplacer("\u2212", "-", "\u00a0", " ", "\u202f", " ", "\u2019", "'")
)

// parseWith reads a number that has the given decimal mark and may have its
// thousands grouped.
func parseWith(mark byte, text string) (float64, bool) {
	if mark == ',' && strings.Contains(text, ".") || strings.ContainsAny(text, "xX_") {
		if !grouped[mark].MatchString(typography.Replace(text)) {
			return 0, false
		}
	} else if x, err := strconv.ParseFloat(strings.Replace(text, string(mark), ".", 1), 64); err == nil {
		return x, true
	}
	if text == "" || text[len(text)-1] < '0' || text[len(text)-1] > '9' {
		return 0, false
	}
	text = typography.Replace(text)
	if grouped[mark].MatchString(text) {
		text = strings.Map(func(r rune) rune {
			if r != rune(mark) && strings.ContainsRune("., '", r) {
				return -1
			}
			return r
		}, text)
	}
	x, err := strconv.ParseFloat(strings.Replace(text, string(mark), ".", 1), 64)
	return x, err == nil
}

func isNumber(text string) bool {
	if text == "" || text[0] >= 'A' && text[0] <= 'z' {
		return false // "Nan" and "Infinity" may be names
	}
	_, point := parseWith('.', text)
	_, comma := parseWith(',', text)
	return point || comma
}

// isMissing knows how pandas, R and spreadsheets spell an absent value.
func isMissing(text string) bool {
	if len(text) > 4 || text != "" && text[0] >= '0' && text[0] <= '9' {
		return false
	}
	switch strings.ToLower(text) {
	case "", "nan", "na", "n/a", "#n/a", "<na>", "null", "none":
		return true
	}
	return false
}

// isValue reports whether text may stand where a number is wanted.
func isValue(text string) bool {
	_, infinite := parseWith('.', text)
	return infinite || isNumber(text) || isMissing(text) || isDict(text)
}

func isDict(text string) bool { return strings.HasPrefix(text, "{") && strings.HasSuffix(text, "}") }

// decimals parses the numbers of one table, and learns its decimal mark from
// the first that can be read in only one way.
type decimals struct {
	mark byte // 0 until known
}

func (d *decimals) learn(text string) {
	if d.mark != 0 || !strings.ContainsAny(text, ".,") {
		return
	}
	_, point := parseWith('.', text)
	_, comma := parseWith(',', text)
	if point && !comma {
		d.mark = '.'
	} else if comma && !point {
		d.mark = ','
	}
}

func (d *decimals) parse(text string) (float64, error) {
	d.learn(text)
	if d.mark == 0 && strings.ContainsAny(text, ".,") && isNumber(text) {
		if strings.Contains(text, ",") {
			return 0, errEitherMark
		}
		d.mark = '.' // 1.234, in a table without a single decimal comma
	}
	mark := d.mark
	if mark == 0 {
		mark = '.'
	}
	x, ok := parseWith(mark, text)
	switch {
	case ok && !isMissing(text):
		return x, nil
	case isNumber(text):
		return 0, errOtherMark
	}
	return 0, errNotNumber
}
