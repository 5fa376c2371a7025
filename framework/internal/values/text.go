package values

import (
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
	}); ok && !hidesFields(reflect.TypeFor[V]()) {
		return write
	}
	return plainText(values)
}

// hidesFields reports whether t's String method came with an embedded marshaler, such as time.Time, and so shows that alone.
func hidesFields(t reflect.Type) bool {
	return has[marshaler](t) && !speaksForAll[marshaler](t) && !speaksForAll[fmt.Stringer](t)
}

func plainText[V any](values []V) graphs.Values {
	list := reflect.ValueOf(values)
	switch zero := reflect.Zero(reflect.TypeFor[V]()); {
	case zero.CanInt():
		return graphs.Values{Kind: graphs.IntegerValues, Append: func(dst []byte, v int) []byte {
			return strconv.AppendInt(dst, list.Index(v).Int(), 10)
		}}
	case zero.CanUint():
		return graphs.Values{Kind: graphs.IntegerValues, Append: func(dst []byte, v int) []byte {
			return strconv.AppendUint(dst, list.Index(v).Uint(), 10)
		}}
	case zero.CanFloat():
		return graphs.Values{Kind: graphs.FloatValues, Append: func(dst []byte, v int) []byte {
			return appendFloat(dst, list.Index(v).Float(), zero.Type().Bits())
		}}
	case zero.Kind() == reflect.Bool:
		return graphs.Values{Kind: graphs.BoolValues, Append: func(dst []byte, v int) []byte {
			return strconv.AppendBool(dst, list.Index(v).Bool())
		}}
	case zero.Kind() == reflect.String:
		return graphs.Values{Kind: graphs.TextValues, Append: func(dst []byte, v int) []byte {
			return append(dst, list.Index(v).String()...)
		}}
	}
	write := jsonWriter[V]()
	return graphs.Values{Kind: graphs.TextValues, Append: func(dst []byte, v int) []byte { return write(dst, values[v]) }}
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
