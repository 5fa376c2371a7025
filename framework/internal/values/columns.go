package values

import (
	"cmp"
	"reflect"
	"strconv"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs"
)

// Columns returns a field for each that JSON would show of a struct. It is nil
// for other values, and for a struct that stands for one number or writes itself.
func Columns[V any](values []V) []graphs.Field {
	t := reflect.TypeFor[V]()
	if t.Kind() != reflect.Struct || writesItself(t) || Text(values).Kind != graphs.TextValues {
		return nil
	}
	list := reflect.ValueOf(values)
	return columnsOf(t, list.Index)
}

func columnsOf(t reflect.Type, at func(i int) reflect.Value) (columns []graphs.Field) {
	for _, field := range shownFields(t) {
		part := func(i int) reflect.Value { return at(i).FieldByIndex(field.Index) }
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.Anonymous && name == "" && field.Type.Kind() == reflect.Struct && !writesItself(field.Type) {
			columns = append(columns, columnsOf(field.Type, part)...)
			continue
		}
		kind, write := cellWriter(field.Type)
		columns = append(columns, graphs.Field{
			Name:   cmp.Or(name, field.Name),
			Kind:   kind,
			Append: func(dst []byte, i int) []byte { return write(dst, part(i)) },
		})
	}
	return columns
}

func cellWriter(t reflect.Type) (graphs.ValueKind, func([]byte, reflect.Value) []byte) {
	switch zero := reflect.Zero(t); {
	case writesItself(t):
	case zero.CanInt():
		return graphs.IntegerValues, func(dst []byte, v reflect.Value) []byte { return strconv.AppendInt(dst, v.Int(), 10) }
	case zero.CanUint():
		return graphs.IntegerValues, func(dst []byte, v reflect.Value) []byte { return strconv.AppendUint(dst, v.Uint(), 10) }
	case zero.CanFloat():
		return graphs.FloatValues, func(dst []byte, v reflect.Value) []byte { return appendFloat(dst, v.Float(), t.Bits()) }
	case t.Kind() == reflect.Bool:
		return graphs.BoolValues, func(dst []byte, v reflect.Value) []byte { return strconv.AppendBool(dst, v.Bool()) }
	case t.Kind() == reflect.String:
		return graphs.TextValues, func(dst []byte, v reflect.Value) []byte { return append(dst, v.String()...) }
	}
	return graphs.TextValues, func(dst []byte, v reflect.Value) []byte {
		text := toJSON(v, nil)
		if plain, err := strconv.Unquote(text); err == nil { // such as a time
			text = plain
		}
		return append(dst, text...)
	}
}
