package cells

import (
	"bytes"
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

// unpublished is the version of a page that a draft may still write to.
const unpublished = math.MaxUint64

// zeros backs every cell of fixed width that was never written.
var zeros [MaxWidth]byte

// Page is a run of cells. One with no contents is blank: its cells are zero, or empty.
type Page struct {
	// Version is the journal record that published the page, or zero for start values.
	// Within a job, a page's name and version tell its contents.
	Version uint64

	packed     []byte   // the values, if they have one width
	loose      [][]byte // the values otherwise, up to the last that was written
	looseBytes int      // their sum
}

func (p *Page) value(format Format, index uint32) []byte {
	offset := int(index) & (format.pageCells() - 1)
	switch {
	case format.Width == AnyWidth && offset < len(p.loose):
		return p.loose[offset]
	case p.packed == nil:
		return zeros[:format.Width:format.Width]
	}
	from := offset * format.Width
	return p.packed[from : from+format.Width : from+format.Width]
}

func (p *Page) set(format Format, index uint32, value []byte) {
	offset := int(index) & (format.pageCells() - 1)
	switch format.Width {
	case AnyWidth:
		p.setLoose(offset, value)
	case 4: // the usual sizes need no call
		*(*[4]byte)(p.packed[4*offset:]) = [4]byte(value)
	case 8:
		*(*[8]byte)(p.packed[8*offset:]) = [8]byte(value)
	default:
		copy(p.packed[offset*format.Width:], value)
	}
}

func (p *Page) setLoose(offset int, value []byte) {
	if missing := offset + 1 - len(p.loose); missing > 0 {
		p.loose = append(p.loose, make([][]byte, missing)...)
	}
	p.looseBytes += len(value) - len(p.loose[offset])
	p.loose[offset] = bytes.Clone(value) // the old one may belong to a published page
}

// copyToWrite shares the values of a loose page, since set replaces them whole.
func (p *Page) copyToWrite(format Format) *Page {
	if p.packed == nil && format.Width != AnyWidth {
		return &Page{Version: unpublished, packed: make([]byte, format.Width*format.pageCells())}
	}
	return &Page{Version: unpublished, packed: bytes.Clone(p.packed), loose: slices.Clone(p.loose), looseBytes: p.looseBytes}
}

func (p *Page) equal(other *Page, format Format) bool {
	if p.packed != nil && other.packed != nil {
		return bytes.Equal(p.packed, other.packed)
	}
	for index := range uint32(format.pageCells()) {
		if !bytes.Equal(p.value(format, index), other.value(format, index)) {
			return false
		}
	}
	return true
}

func (p *Page) fits(format Format) bool {
	if format.Width == AnyWidth {
		return p.packed == nil && len(p.loose) <= format.pageCells()
	}
	return p.loose == nil && (p.packed == nil || len(p.packed) == format.Width*format.pageCells())
}

// Size returns about how many bytes the page takes.
func (p *Page) Size() int {
	const header = 8
	return header + len(p.packed) + header*len(p.loose) + p.looseBytes
}

// append leaves out the zeros that end a page, which are most of a small job's.
func (p *Page) append(dst []byte) []byte {
	dst = codec.AppendUint(dst, p.Version)
	dst = codec.AppendUint(dst, len(p.packed))
	dst = codec.AppendBytes(dst, bytes.TrimRight(p.packed, "\x00"))
	return codec.AppendList(dst, p.loose, codec.AppendBytes[[]byte])
}

// readPage copies, so that a page that lives long does not hold a whole message in memory.
func readPage(r *codec.Reader) *Page {
	p := &Page{Version: r.Uint()}
	if size := r.Below(MaxWidth + 1); size > 0 {
		p.packed = make([]byte, size)
	}
	written := r.Bytes()
	r.Require(len(written) <= len(p.packed))
	copy(p.packed, written)
	p.loose = codec.List(r, func(r *codec.Reader) []byte { return bytes.Clone(r.Bytes()) })
	for _, value := range p.loose {
		p.looseBytes += len(value)
	}
	return p
}
