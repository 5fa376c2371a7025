package values

import (
	"fmt"
	"reflect"
	"unsafe"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/internal/codec"
)

// Codec encodes values of one type.
type Codec[V any] struct {
	shape *shape
	whole bool // the value's memory is its encoding
}

// For returns V's codec, or says which part of V cannot be stored.
func For[V any]() (*Codec[V], error) { return compileCodec[V](compiler{}) }

// Lossy returns the codec that the first release gave V, which must have one from [For]. It
// differs only in storing a struct that embeds a marshaler by that marshaler alone.
func Lossy[V any]() *Codec[V] {
	c, _ := compileCodec[V](compiler{lossy: true}) // it looks at fewer types than For, so it refuses none
	return c
}

func compileCodec[V any](c compiler) (*Codec[V], error) {
	t := reflect.TypeFor[V]()
	s, err := c.compile(t)
	if err != nil {
		return nil, fmt.Errorf("values of type %s cannot be stored: %w", t, err)
	}
	return &Codec[V]{shape: s, whole: s.width > 0 && s.width == int(t.Size())}, nil
}

// Width returns the size of every encoded value, or cells.AnyWidth.
func (c *Codec[V]) Width() int { return max(c.shape.width, cells.AnyWidth) }

// Layout describes the encoding. Two builds can share values if their layouts are equal.
func (c *Codec[V]) Layout() string { return c.shape.layout }

// Append encodes a value. It panics if the value's own marshaller fails.
func (c *Codec[V]) Append(dst []byte, value V) []byte {
	if c.whole {
		return append(dst, memoryOf(&value)...)
	}
	if c.shape.width == varies {
		return c.appendParts(dst, value)
	}
	for _, s := range c.shape.spans {
		dst = append(dst, memoryOf(&value)[s.offset:][:s.size]...)
	}
	return dst
}

func memoryOf[V any](value *V) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(value)), unsafe.Sizeof(*value))
}

// appendParts is apart from Append because it makes the value escape to the heap.
func (c *Codec[V]) appendParts(dst []byte, value V) []byte {
	return c.shape.append(dst, unsafe.Pointer(&value))
}

// Decode reads a value; no bytes are the zero value. It panics on bytes that Append did not write.
func (c *Codec[V]) Decode(data []byte) (value V) {
	if c.whole && uintptr(len(data)) == unsafe.Sizeof(value) {
		return *(*V)(unsafe.Pointer(unsafe.SliceData(data)))
	}
	if len(data) != c.shape.width {
		return c.decodeParts(data)
	}
	for _, s := range c.shape.spans {
		data = data[copy(memoryOf(&value)[s.offset:][:s.size], data):]
	}
	return value
}

func (c *Codec[V]) decodeParts(data []byte) (value V) {
	if len(data) == 0 {
		return value
	}
	r := codec.NewReader(data)
	c.shape.read(r, unsafe.Pointer(&value))
	if err := r.End(); err != nil {
		panic(fmt.Errorf("a stored value is not of type %T: %w", value, err))
	}
	return value
}
