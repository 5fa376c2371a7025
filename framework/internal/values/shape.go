package values

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unsafe"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

const varies = -1

// shape is the compiled encoding of one type. It works on addresses, so that unexported fields count too.
type shape struct {
	width  int // or varies
	layout string
	spans  []span // of a value with a width: the memory that is not padding
	append func(dst []byte, at unsafe.Pointer) []byte
	read   func(r *codec.Reader, at unsafe.Pointer)
}

type span struct{ offset, size int }

// shifted adds a part's spans to those of the whole, joining any that touch.
func shifted(whole, part []span, offset int) []span {
	for _, s := range part {
		if last := len(whole) - 1; last >= 0 && whole[last].offset+whole[last].size == s.offset+offset {
			whole[last].size += s.size
		} else {
			whole = append(whole, span{s.offset + offset, s.size})
		}
	}
	return whole
}

// compiler makes shapes.
type compiler struct {
	lossy  bool           // use a marshaler even if it is inherited, and leaves fields out
	within []reflect.Type // those that the type at hand is a part of
}

func (c compiler) compile(t reflect.Type) (*shape, error) {
	if speaksForAll[marshaler](t) || c.lossy && has[marshaler](t) {
		return marshalled(t), nil
	}
	if slices.Contains(c.within, t) {
		return nil, fmt.Errorf("%s contains itself; give it MarshalBinary and UnmarshalBinary methods", t)
	}
	c.within = append(c.within, t)
	switch kind := t.Kind(); {
	case kind >= reflect.Bool && kind <= reflect.Complex128:
		// Numbers are stored as they lie in memory, so the byte order is part of the layout.
		byteOrder := binary.NativeEndian.Uint16([]byte{1, 0})
		return raw(int(t.Size()), fmt.Sprint(kind, t.Size(), byteOrder)), nil
	case kind == reflect.String:
		return &shape{
			width: varies, layout: "string",
			append: func(dst []byte, at unsafe.Pointer) []byte { return codec.AppendBytes(dst, *(*string)(at)) },
			read:   func(r *codec.Reader, at unsafe.Pointer) { *(*string)(at) = r.Text() },
		}, nil
	case kind == reflect.Struct:
		return c.structure(t)
	case kind == reflect.Array, kind == reflect.Slice:
		return c.sequence(t)
	case kind == reflect.Map:
		return c.mapping(t)
	}
	return nil, fmt.Errorf("%s is of the kind %s; use numbers, strings, and structs, arrays, slices or maps of them, "+
		"or give the type MarshalBinary and UnmarshalBinary methods", t, t.Kind())
}

func raw(size int, layout string) *shape {
	return &shape{
		width: size, layout: layout, spans: []span{{0, size}},
		append: func(dst []byte, at unsafe.Pointer) []byte { return append(dst, unsafe.Slice((*byte)(at), size)...) },
		read:   func(r *codec.Reader, at unsafe.Pointer) { copy(unsafe.Slice((*byte)(at), size), r.Take(size)) },
	}
}

// structure leaves padding out, since its bytes are arbitrary.
func (c compiler) structure(t reflect.Type) (*shape, error) {
	fields := make([]*shape, t.NumField())
	offsets := make([]uintptr, t.NumField())
	layouts := make([]string, t.NumField())
	s := &shape{}
	for i := range fields {
		field, err := c.compile(t.Field(i).Type)
		if err != nil {
			return nil, fmt.Errorf("field %s: %w", t.Field(i).Name, err)
		}
		fields[i] = field
		offsets[i] = t.Field(i).Offset
		layouts[i] = t.Field(i).Name + " " + field.layout
		if s.width == varies || field.width == varies {
			s.width = varies
		} else {
			s.width += field.width
			s.spans = shifted(s.spans, field.spans, int(offsets[i]))
		}
	}
	s.layout = "{" + strings.Join(layouts, ";") + "}"
	s.append = func(dst []byte, at unsafe.Pointer) []byte {
		for i, field := range fields {
			dst = field.append(dst, unsafe.Add(at, offsets[i]))
		}
		return dst
	}
	s.read = func(r *codec.Reader, at unsafe.Pointer) {
		for i, field := range fields {
			field.read(r, unsafe.Add(at, offsets[i]))
		}
	}
	return s, nil
}

// mapping sorts the entries by their bytes, since a map's own order is random.
func (c compiler) mapping(t reflect.Type) (*shape, error) {
	entryType := reflect.StructOf([]reflect.StructField{{Name: "Key", Type: t.Key()}, {Name: "Value", Type: t.Elem()}})
	entry, err := c.structure(entryType)
	if err != nil {
		return nil, err
	}
	return &shape{
		width: varies, layout: "map" + entry.layout,
		append: func(dst []byte, at unsafe.Pointer) []byte {
			var entries [][]byte
			pair := reflect.New(entryType)
			for key, value := range reflect.NewAt(t, at).Elem().Seq2() {
				pair.Elem().Field(0).Set(key)
				pair.Elem().Field(1).Set(value)
				entries = append(entries, entry.append(nil, pair.UnsafePointer()))
			}
			slices.SortFunc(entries, bytes.Compare)
			return codec.AppendList(dst, entries, codec.AppendBytes[[]byte])
		},
		read: func(r *codec.Reader, at unsafe.Pointer) {
			entries := reflect.MakeMap(t)
			for range r.Count(1) {
				pair := reflect.New(entryType)
				part := codec.NewReader(r.Bytes())
				entry.read(part, pair.UnsafePointer())
				r.Require(part.End() == nil)
				entries.SetMapIndex(pair.Elem().Field(0), pair.Elem().Field(1))
			}
			reflect.NewAt(t, at).Elem().Set(entries)
		},
	}, nil
}

func marshalled(t reflect.Type) *shape {
	return &shape{
		width: varies, layout: "binary " + t.Name(),
		append: func(dst []byte, at unsafe.Pointer) []byte {
			data, err := reflect.NewAt(t, at).Interface().(marshaler).MarshalBinary()
			if err != nil {
				panic(err)
			}
			return codec.AppendBytes(dst, data)
		},
		read: func(r *codec.Reader, at unsafe.Pointer) {
			r.Require(reflect.NewAt(t, at).Interface().(marshaler).UnmarshalBinary(bytes.Clone(r.Bytes())) == nil)
		},
	}
}
