package values

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strconv"

	"github.com/sanguine-graph/sanguine/graphs"
)

// Text returns how values are written out: by an Int, Float or String method if
// the type has one, as themselves if they are plain, and otherwise as JSON.
func Text[V any](values []V) graphs.Values {
	if write, ok := through(values, graphs.IntegerValues, func(dst []byte, v interface{ Int() int64 }) []byte {
		return strconv.AppendInt(dst, v.Int(), 10)
	}); ok {
		return write
	}
	if write, ok := through(values, graphs.FloatValues, func(dst []byte, v interface{ Float() float64 }) []byte {
		return appendFloat(dst, v.Float(), 64)
	}); ok {
		return write
	}
	if write, ok := through(values, graphs.TextValues, func(dst []byte, v fmt.Stringer) []byte {
		return append(dst, v.String()...)
	}); ok {
		return write
	}
	list, zero := reflect.ValueOf(values), reflect.New(reflect.TypeFor[V]()).Elem()
	kind, write := graphs.TextValues, func(dst []byte, v int) []byte { return appendComposite(dst, values[v]) }
	switch {
	case zero.CanInt():
		kind, write = graphs.IntegerValues, func(dst []byte, v int) []byte { return strconv.AppendInt(dst, list.Index(v).Int(), 10) }
	case zero.CanUint():
		kind, write = graphs.IntegerValues, func(dst []byte, v int) []byte { return strconv.AppendUint(dst, list.Index(v).Uint(), 10) }
	case zero.CanFloat():
		kind, write = graphs.FloatValues, func(dst []byte, v int) []byte { return appendFloat(dst, list.Index(v).Float(), zero.Type().Bits()) }
	case zero.Kind() == reflect.Bool:
		kind, write = graphs.BoolValues, func(dst []byte, v int) []byte { return strconv.AppendBool(dst, list.Index(v).Bool()) }
	case zero.Kind() == reflect.String:
		write = func(dst []byte, v int) []byte { return append(dst, list.Index(v).String()...) }
	}
	return graphs.Values{Kind: kind, Append: write}
}

// through writes values by a method, if they have it.
func through[V, Method any](values []V, kind graphs.ValueKind, write func([]byte, Method) []byte) (graphs.Values, bool) {
	_, ok := any((*V)(nil)).(Method)
	return graphs.Values{Kind: kind, Append: func(dst []byte, v int) []byte { return write(dst, any(&values[v]).(Method)) }}, ok
}

func appendFloat(dst []byte, f float64, bits int) []byte {
	switch size := math.Abs(f); {
	case math.IsInf(f, 1):
		return append(dst, "Infinity"...)
	case math.IsInf(f, -1):
		return append(dst, "-Infinity"...)
	case size >= 1e-4 && size < 1e15:
		return strconv.AppendFloat(dst, f, 'f', -1, bits)
	}
	return strconv.AppendFloat(dst, f, 'g', -1, bits)
}

func appendComposite[V any](dst []byte, value V) []byte {
	// JSON has no infinities, and shows nothing of a struct without exported fields.
	if text, err := json.Marshal(value); err == nil && string(text) != "{}" {
		return append(dst, text...)
	}
	return fmt.Appendf(dst, "%+v", value)
}
