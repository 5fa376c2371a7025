package emit

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/parquet-go/parquet-go"
)

const rowsPerGroup = 1 << 20

// orderedGroup keeps its fields in order, where parquet.Group sorts them by name.
type orderedGroup struct {
	parquet.Group
	order []string
}

func (g orderedGroup) Fields() []parquet.Field {
	fields := g.Group.Fields()
	slices.SortFunc(fields, func(a, b parquet.Field) int {
		return slices.Index(g.order, a.Name()) - slices.Index(g.order, b.Name())
	})
	return fields
}

// writeParquet writes every column as optional, which is what pandas and Spark do.
func writeParquet(w *writer) {
	s := w.sheet()
	group := orderedGroup{Group: parquet.Group{}}
	for _, c := range s.header() {
		group.Group[c.Name] = parquet.Optional(w.parquetNode(s, c))
		group.order = append(group.order, c.Name)
	}
	out := parquet.NewWriter(w.out, parquet.NewSchema("graph", group), parquet.Compression(&parquet.Snappy), parquet.MaxRowsPerRowGroup(rowsPerGroup))
	rows := make([]parquet.Row, 1)
	for r := range w.rows(s) {
		rows[0] = rows[0][:0]
		w.eachCell(s, r, func(place int, x value, present bool) {
			rows[0] = w.appendParquet(rows[0], place, x, present)
		})
		_, err := out.WriteRows(rows)
		w.err = cmp.Or(w.err, err)
	}
	w.err = cmp.Or(w.err, out.Close())
}

func (w *writer) parquetNode(s sheet, c Column) parquet.Node {
	switch c.Kind {
	case Integer:
		if w.needsUnsigned(s, c) {
			return parquet.Uint(64)
		}
		return parquet.Int(64)
	case Float:
		return parquet.Leaf(parquet.DoubleType)
	case Bool:
		return parquet.Leaf(parquet.BooleanType)
	case List:
		return parquet.List(parquet.Leaf(parquet.DoubleType))
	}
	return parquet.Encoded(parquet.String(), &parquet.Plain)
}

// needsUnsigned looks for an integer that is too large for an int64.
func (w *writer) needsUnsigned(s sheet, c Column) bool {
	var large, negative bool
	for r := range w.rows(s) {
		if x, ok := w.value(c, r); ok {
			_, err := strconv.ParseInt(x.text, 10, 64)
			large = large || err != nil
			negative = negative || x.number < 0
		}
	}
	if large && negative {
		w.err = cmp.Or(w.err, fmt.Errorf("the integers of %.60q do not fit Parquet's 64 bits: use .csv", c.Name))
	}
	return large
}

// The definition levels of an optional column.
const (
	absentLevel = iota
	presentLevel
	listItemLevel
)

func (w *writer) appendParquet(cells parquet.Row, place int, x value, present bool) parquet.Row {
	var cell parquet.Value
	switch {
	case !present:
		return append(cells, cell.Level(0, absentLevel, place))
	case x.kind == Text:
		cell = parquet.ByteArrayValue([]byte(x.text))
	case x.kind == Float:
		cell = parquet.DoubleValue(x.number)
	case x.kind == Bool:
		cell = parquet.BooleanValue(x.text == "true")
	case x.kind == Integer:
		cell = parquet.Int64Value(w.integerBits(x.text))
	case x.text != "[]":
		for i, item := range x.items() {
			cells = append(cells, parquet.DoubleValue(item).Level(min(i, 1), listItemLevel, place))
		}
		return cells
	}
	return append(cells, cell.Level(0, presentLevel, place))
}

func (w *writer) integerBits(text string) int64 {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return n
	}
	n, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		w.err = cmp.Or(w.err, fmt.Errorf("%.60s does not fit Parquet's 64 bits: use .csv", text))
	}
	return int64(n)
}
