package values

import (
	"cmp"
	"encoding"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"unsafe"
)

// jsonWriter returns a function that writes a value as encoding/json does. Where that would
// refuse the value or show nothing of a part, the value is taken apart here.
func jsonWriter[V any]() func(dst []byte, value V) []byte {
	suited := suitsJSON(reflect.TypeFor[V](), map[reflect.Type]bool{})
	return func(dst []byte, value V) []byte {
		if suited {
			if text, err := json.Marshal(value); err == nil {
				return append(dst, text...)
			}
		}
		return append(dst, toJSON(reflect.ValueOf(&value).Elem(), nil)...)
	}
}

// suitsJSON reports whether encoding/json shows something of each struct within t, and misleads about none.
func suitsJSON(t reflect.Type, seen map[reflect.Type]bool) bool {
	if seen[t] {
		return true
	}
	seen[t] = true
	if t.Implements(reflect.TypeFor[json.Marshaler]()) || t.Implements(reflect.TypeFor[encoding.TextMarshaler]()) {
		return writesItself(t)
	}
	switch t.Kind() {
	case reflect.Array, reflect.Slice, reflect.Map, reflect.Pointer:
		return suitsJSON(t.Elem(), seen)
	case reflect.Struct:
		for _, field := range shownFields(t) {
			if !field.IsExported() && !field.Anonymous || !suitsJSON(field.Type, seen) {
				return false
			}
		}
	}
	return true
}

func writesItself(t reflect.Type) bool {
	return speaksForAll[json.Marshaler](t) || speaksForAll[encoding.TextMarshaler](t)
}

// shownFields are the exported ones, so that a value can hide its workings; or all, if none is exported.
func shownFields(t reflect.Type) []reflect.StructField {
	exports := slices.ContainsFunc(reflect.VisibleFields(t), func(field reflect.StructField) bool {
		return field.IsExported() && !field.Anonymous
	})
	return slices.DeleteFunc(slices.Collect(t.Fields()), func(field reflect.StructField) bool {
		hidden := exports && !field.IsExported() && (!field.Anonymous || field.Type.Kind() != reflect.Struct)
		return hidden || field.Name == "_" || field.Tag.Get("json") == "-"
	})
}

// toJSON writes any value. within lists what was followed to reach it, which a type with
// its own MarshalBinary may have tied in a ring.
func toJSON(value reflect.Value, within []unsafe.Pointer) string {
	value = unlocked(value)
	kind := value.Kind()
	if kind == reflect.Pointer || kind == reflect.Map {
		if value.IsNil() || slices.Contains(within, value.UnsafePointer()) {
			return "null"
		}
		within = append(within, value.UnsafePointer())
	}
	switch {
	case writesItself(value.Type()):
		return marshal(value.Addr().Interface())
	case value.CanFloat():
		return floatJSON(value.Float(), value.Interface())
	case value.CanComplex():
		parts := [2]float64{real(value.Complex()), imag(value.Complex())}
		return toJSON(reflect.ValueOf(parts), nil)
	case kind == reflect.Pointer, kind == reflect.Interface && !value.IsNil():
		return toJSON(value.Elem(), within)
	case kind == reflect.Struct:
		return "{" + strings.Join(members(value, within), ",") + "}"
	case kind == reflect.Map:
		return mapJSON(value, within)
	case kind == reflect.Array, kind == reflect.Slice && !value.IsNil() && value.Type().Elem().Kind() != reflect.Uint8:
		var items []string
		for _, item := range value.Seq2() {
			items = append(items, toJSON(item, within))
		}
		return "[" + strings.Join(items, ",") + "]"
	}
	return marshal(value.Interface())
}

// unlocked returns a value that has an address, and whose methods can be called though its field is unexported.
func unlocked(value reflect.Value) reflect.Value {
	if value.CanAddr() {
		return reflect.NewAt(value.Type(), value.Addr().UnsafePointer()).Elem()
	}
	copied := reflect.New(value.Type()).Elem()
	copied.Set(value)
	return copied
}

func marshal[T any](value T) string {
	text, err := json.Marshal(value)
	if err != nil {
		return marshal(fmt.Sprint(value))
	}
	return string(text)
}

// floatJSON quotes what JSON has no number for, as the writers of graphs do.
func floatJSON[T any](number float64, typed T) string {
	if math.IsInf(number, 0) || math.IsNaN(number) {
		return marshal(string(appendFloat(nil, number, 64)))
	}
	return marshal(typed)
}

func members(value reflect.Value, within []unsafe.Pointer) []string {
	var list []string
	for _, field := range shownFields(value.Type()) {
		part := value.FieldByIndex(field.Index)
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		switch {
		case strings.Contains(options, "omitzero") && part.IsZero():
		case strings.Contains(options, "omitempty") && isEmpty(part):
		case field.Anonymous && name == "" && part.Kind() == reflect.Struct && !writesItself(field.Type):
			list = append(list, members(part, within)...)
		default:
			list = append(list, marshal(cmp.Or(name, field.Name))+":"+toJSON(part, within))
		}
	}
	return list
}

func isEmpty(value reflect.Value) bool {
	switch value.Kind() {
	case reflect.Array, reflect.Slice, reflect.Map:
		return value.Len() == 0
	}
	return value.Kind() != reflect.Struct && value.IsZero()
}

// mapJSON names each entry by its key's JSON, in quotes.
func mapJSON(value reflect.Value, within []unsafe.Pointer) string {
	var entries []string
	for key, item := range value.Seq2() {
		name := toJSON(key, within)
		if !strings.HasPrefix(name, `"`) {
			name = marshal(name)
		}
		entries = append(entries, name+":"+toJSON(item, within))
	}
	slices.Sort(entries)
	return "{" + strings.Join(entries, ",") + "}"
}
