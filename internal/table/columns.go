package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// number returns the column that the user chose by number, or 0.
func (c Column) number() int {
	n, _ := strconv.Atoi(c.Chosen)
	return max(n, 0)
}

// Find returns where header names the column, or -1.
func (c Column) Find(header []string) int {
	names := c.Names
	if c.Chosen != "" {
		if at := slices.Index(header, c.Chosen); at >= 0 {
			return at
		}
		names = []string{c.Chosen}
	}
	for _, name := range names {
		name = Fold(name)
		if at := slices.IndexFunc(header, func(cell string) bool { return name != "" && Fold(cell) == name }); at >= 0 {
			return at
		}
	}
	return -1
}

// Fold keeps the letters and digits of a header, in lower case, up to its unit
// or the type that Neo4j gives it.
func Fold(header string) string {
	header = WithoutType(header)
	if unit := strings.IndexAny(header, "(["); unit > 0 {
		header = header[:unit]
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, header)
}

var neo4jType = regexp.MustCompile(`(?i)^(.+):(int|long|short|float|double|boolean|string|date|datetime)(\[\])?$`)

// WithoutType turns Neo4j's "age:int" into "age".
func WithoutType(header string) string {
	if !strings.Contains(header, ":") {
		return header
	}
	return neo4jType.ReplaceAllString(header, "$1")
}

func (r *Reader) namesAll(cells []string) bool {
	named := false
	for _, column := range r.columns {
		if column.number() > 0 || column.Optional && column.Chosen == "" {
			continue
		}
		if column.Find(cells) < 0 {
			return false
		}
		named = true
	}
	return named
}

func (r *Reader) namesAny(cells []string) bool {
	return slices.ContainsFunc(r.columns, func(c Column) bool {
		if c.number() > 0 {
			c.Chosen = ""
		}
		return c.Find(cells) >= 0
	})
}

// place decides where each wanted column stands.
func (r *Reader) place(header row, body []row) error {
	r.places = make([]int, len(r.columns))
	for i, column := range r.columns {
		r.places[i] = column.Find(header.cells)
		if column.number() > 0 {
			r.places[i] = column.number() - 1
		}
		switch {
		case r.places[i] >= 0 && slices.Contains(r.places[:i], r.places[i]):
			r.places[i] = -1
			if column.Chosen != "" {
				return r.file.ErrorAt(header.line, "column %q cannot be the %s as well%s", column.Chosen, column.Names[0], column.advice())
			}
		case r.places[i] >= 0 || column.Chosen == "":
		case header.cells == nil:
			return r.file.ErrorAt(0, "found no header with a column %q%s", column.Chosen, column.advice())
		default:
			return r.file.ErrorAt(header.line, "there is no column %q among %s", column.Chosen, quoteRow(header.cells))
		}
	}
	if r.options.IsKey != nil && header.cells != nil {
		r.placeKey(header, body)
	}
	for i, column := range r.columns {
		switch {
		case r.places[i] >= 0:
		case header.cells == nil:
			r.placeInOrder(i)
		case !column.Optional:
			if err := r.placeByElimination(i, header, body); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *Reader) placeInOrder(i int) {
	if column := r.columns[i]; column.Optional {
		// Once the user has moved columns about, a further one could be anything.
		if column.Numeric && slices.Max(r.places) == i-1 {
			r.places[i] = i
		}
		return
	}
	at := 0
	for slices.Contains(r.places, at) {
		at++
	}
	r.places[i] = at
}

// placeByElimination gives a column the first suitable one that is left.
func (r *Reader) placeByElimination(i int, header row, body []row) error {
	column := r.columns[i]
	var free, left []int
	for at, name := range header.cells {
		if slices.Contains(r.places, at) || r.isRowNumber(at, name, len(header.cells)) {
			continue
		}
		free = append(free, at)
		if !column.Numeric || holdsNumbers(body, at) {
			left = append(left, at)
		}
	}
	// The only column there is has a spoilt number, which is best told at its line.
	if len(free) == 1 && slices.ContainsFunc(body, func(row row) bool { return isNumber(row.cell(free[0])) }) {
		left = free
	}
	if len(left) == 0 {
		return r.file.ErrorAt(header.line, "found no %s column among %s%s", column.Names[0], quoteRow(header.cells), column.advice())
	}
	r.places[i] = left[0]
	if len(header.cells) > r.required && (r.options.IsKey == nil || len(left) > 1) {
		r.notef("column %q was read as the %s%s", header.cells[left[0]], column.Names[0], column.advice())
	}
	return nil
}

func (r *Reader) isRowNumber(at int, name string, width int) bool {
	return at == 0 && width > r.required && (IsIndex(name) || slices.Contains([]string{"", "id", "edgeid", "index", "row", "n", "no", "rownumber"}, Fold(name)))
}

func (c Column) advice() string {
	if c.Flag == "" {
		return ""
	}
	return "; " + c.Flag + " picks a column by name or number"
}
