package values

import (
	"bytes"
	"fmt"
	"reflect"
	"unsafe"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

// Fields is what a program's fields held at one time. Parameters are left out, since they are stored by name.
type Fields []part

type part struct {
	name    string
	value   reflect.Value
	shape   *shape
	err     error // why it has no shape
	encoded []byte
}

// key tells a part from those of other names or types.
func (p part) key() string { return p.name + " " + p.shape.layout }

// FieldsOf notes a program's fields. It encodes them, so that a later change in place shows.
func FieldsOf[P any](p P) Fields {
	parts := partsOf(copyOf(p), reflect.Indirect(reflect.ValueOf(p)).Type().Name())
	for i, part := range parts {
		if part.err == nil {
			parts[i].encoded = part.shape.append(nil, part.value.Addr().UnsafePointer())
		}
	}
	return parts
}

func partsOf(value reflect.Value, name string) []part {
	if value.Kind() != reflect.Struct || speaksForAll[marshaler](value.Type()) {
		s, err := compiler{}.compile(value.Type())
		return []part{{name: name, value: value, shape: s, err: err}}
	}
	var parts []part
	for field, fieldValue := range value.Fields() {
		if field.Tag.Get("param") == "" {
			parts = append(parts, partsOf(unlocked(fieldValue), name+"."+field.Name)...)
		}
	}
	return parts
}

// ChangesFrom encodes the fields that differ from those of before, for [WithChanges]. It returns nothing if none does.
func (f Fields) ChangesFrom(before Fields) ([]byte, error) {
	var changes []byte
	for i, part := range f {
		if part.err != nil && !alike(part.value, before[i].value) {
			return nil, fmt.Errorf("%s cannot be stored: %w", part.name, part.err)
		}
		if !bytes.Equal(part.encoded, before[i].encoded) {
			changes = codec.AppendBytes(changes, part.key())
			changes = codec.AppendBytes(changes, part.encoded)
		}
	}
	return changes, nil
}

// alike compares parts that have no encoding. DeepEqual alone would hold a function unlike itself.
func alike(a, b reflect.Value) bool {
	size := a.Type().Size()
	memoryOfA := unsafe.Slice((*byte)(a.Addr().UnsafePointer()), size)
	memoryOfB := unsafe.Slice((*byte)(b.Addr().UnsafePointer()), size)
	return bytes.Equal(memoryOfA, memoryOfB) || reflect.DeepEqual(a.Interface(), b.Interface())
}

// WithChanges returns a copy of a program with the fields that [Fields.ChangesFrom] encoded.
func WithChanges[P any](p P, changes []byte) (P, error) {
	changed := copyOf(p)
	storable := map[string]part{}
	for _, part := range partsOf(changed, changed.Type().Name()) {
		if part.err == nil {
			storable[part.key()] = part
		}
	}
	r := codec.NewReader(changes)
	for r.More() {
		part, known := storable[r.Text()]
		encoded := codec.NewReader(r.Bytes())
		if known {
			part.value.SetZero()
			part.shape.read(encoded, part.value.Addr().UnsafePointer())
		}
		r.Require(known && encoded.End() == nil)
	}
	if r.Err() != nil {
		return p, fmt.Errorf("the fields that Load set do not fit this build's %T", p)
	}
	return shapedLike(p, changed), nil
}

// copyOf returns a shallow copy of a program, or of what it points to.
func copyOf[P any](p P) reflect.Value {
	original := reflect.Indirect(reflect.ValueOf(p))
	copied := reflect.New(original.Type()).Elem()
	copied.Set(original)
	return copied
}

// shapedLike undoes copyOf.
func shapedLike[P any](p P, copied reflect.Value) P {
	if reflect.ValueOf(p).Kind() == reflect.Pointer {
		return copied.Addr().Interface().(P)
	}
	return copied.Interface().(P)
}
