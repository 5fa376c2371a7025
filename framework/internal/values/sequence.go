package values

import (
	"fmt"
	"reflect"
	"unsafe"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

// run encodes items that lie side by side: in one copy, if they are stored as they lie in memory.
type run struct {
	item   *shape
	stride int
}

func (u run) flat() bool { return u.item.width == u.stride }

func (u run) append(dst []byte, at unsafe.Pointer, count int) []byte {
	if u.flat() {
		return append(dst, unsafe.Slice((*byte)(at), count*u.stride)...)
	}
	for i := range count {
		dst = u.item.append(dst, unsafe.Add(at, i*u.stride))
	}
	return dst
}

func (u run) read(r *codec.Reader, at unsafe.Pointer, count int) {
	if u.flat() {
		copy(unsafe.Slice((*byte)(at), count*u.stride), r.Take(count*u.stride))
		return
	}
	for i := range count {
		u.item.read(r, unsafe.Add(at, i*u.stride))
	}
}

func (c compiler) sequence(t reflect.Type) (*shape, error) {
	item, err := c.compile(t.Elem())
	if err != nil {
		return nil, err
	}
	items := run{item: item, stride: int(t.Elem().Size())}
	if t.Kind() == reflect.Array {
		return items.array(t.Len()), nil
	}
	if item.width == 0 {
		return nil, fmt.Errorf("the items of %s hold nothing; keep a count instead", t)
	}
	return items.slice(t), nil
}

func (u run) array(count int) *shape {
	layout := fmt.Sprintf("[%d]%s", count, u.item.layout)
	if u.flat() {
		return raw(count*u.stride, layout)
	}
	s := &shape{
		width: max(varies, count*u.item.width), layout: layout,
		append: func(dst []byte, at unsafe.Pointer) []byte { return u.append(dst, at, count) },
		read:   func(r *codec.Reader, at unsafe.Pointer) { u.read(r, at, count) },
	}
	for i := range count {
		s.spans = shifted(s.spans, u.item.spans, i*u.stride)
	}
	return s
}

func (u run) slice(t reflect.Type) *shape {
	return &shape{
		width: varies, layout: "[]" + u.item.layout,
		append: func(dst []byte, at unsafe.Pointer) []byte {
			items := reflect.NewAt(t, at).Elem()
			return u.append(codec.AppendUint(dst, items.Len()), items.UnsafePointer(), items.Len())
		},
		read: func(r *codec.Reader, at unsafe.Pointer) {
			count := r.Count(max(u.item.width, 1))
			if count == 0 {
				return
			}
			// Growing it in place spares the header that MakeSlice allocates.
			items := reflect.NewAt(t, at).Elem()
			items.SetZero()
			items.Grow(count)
			items.SetLen(count)
			items.SetCap(count)
			u.read(r, items.UnsafePointer(), count)
		},
	}
}
