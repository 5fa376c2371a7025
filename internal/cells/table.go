package cells

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

// AnyWidth is the width of a table whose values differ in size.
const AnyWidth = 0

// Table holds cells in slot order.
type Table struct {
	width    int
	versions []uint64
	packed   []byte   // the values, when they all have one width
	loose    [][]byte // the values otherwise
}

// New returns a table of zero values, each of width bytes.
func New(slots, width int) *Table {
	t := &Table{width: width, versions: make([]uint64, slots), packed: make([]byte, slots*width)}
	if width == AnyWidth {
		t.loose = make([][]byte, slots)
	}
	return t
}

// Len returns the number of slots.
func (t *Table) Len() int { return len(t.versions) }

// Width returns the size of every value, or AnyWidth.
func (t *Table) Width() int { return t.width }

// Fits reports whether Set can take this slot and value.
func (t *Table) Fits(slot uint32, value []byte) bool {
	return int(slot) < len(t.versions) && (t.width == AnyWidth || len(value) == t.width)
}

// Version returns a cell's version.
func (t *Table) Version(slot uint32) uint64 { return t.versions[slot] }

// Value returns a cell's value, which holds until the cell is next set.
func (t *Table) Value(slot uint32) []byte {
	if t.width == AnyWidth {
		return t.loose[slot]
	}
	at := int(slot) * t.width
	return t.packed[at : at+t.width : at+t.width]
}

// Set copies a value into a cell.
func (t *Table) Set(slot uint32, version uint64, value []byte) {
	t.versions[slot] = version
	if t.width == AnyWidth {
		t.loose[slot] = append(t.loose[slot][:0], value...)
		return
	}
	copy(t.Value(slot), value)
}

// Gather makes the table a copy of some cells of another, reusing its own memory. Values
// that differ in size are shared, so it holds only until the source next changes.
func (t *Table) Gather(source *Table, slots []uint32) {
	t.width, t.loose = source.width, t.loose[:0]
	t.versions = slices.Grow(t.versions[:0], len(slots))[:len(slots)]
	t.packed = slices.Grow(t.packed[:0], len(slots)*t.width)[:len(slots)*t.width]
	// Tight loops with no call let the processor wait for many cache misses at once.
	for i, slot := range slots {
		t.versions[i] = source.versions[slot]
	}
	switch t.width {
	case AnyWidth:
		for _, slot := range slots {
			t.loose = append(t.loose, source.loose[slot])
		}
	case 4:
		for i, slot := range slots {
			*(*[4]byte)(t.packed[4*i:]) = [4]byte(source.packed[4*int(slot):])
		}
	case 8:
		for i, slot := range slots {
			*(*[8]byte)(t.packed[8*i:]) = [8]byte(source.packed[8*int(slot):])
		}
	default:
		for i, slot := range slots {
			copy(t.packed[t.width*i:], source.Value(slot))
		}
	}
}

// Append encodes the table.
func (t *Table) Append(dst []byte) []byte {
	dst = slices.Grow(dst, 2*len(t.versions)+len(t.packed)+16)
	dst = codec.AppendUint(dst, t.width)
	dst = codec.AppendUint(dst, len(t.versions))
	for _, version := range t.versions {
		dst = codec.AppendUint(dst, version)
	}
	for _, value := range t.loose {
		dst = codec.AppendBytes(dst, value)
	}
	return append(dst, t.packed...)
}

// Read decodes a table, which then owns the reader's bytes.
func Read(r *codec.Reader) *Table {
	t := &Table{width: r.Size()}
	t.versions = make([]uint64, r.Count(1+t.width))
	for i := range t.versions {
		t.versions[i] = r.Uint()
	}
	if t.width == AnyWidth {
		t.loose = make([][]byte, len(t.versions))
		for i := range t.loose {
			t.loose[i] = r.Bytes()
		}
	}
	t.packed = r.Take(len(t.versions) * t.width)
	return t
}
