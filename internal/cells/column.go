package cells

import (
	"math/bits"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

// Column is a kind of cell.
type Column uint8

// The columns. Their numbers are stored.
const (
	Values       Column = iota // by the vertex's position
	EdgeData                   // by the edge's number
	SharedTotals               // by key, each a float64
	Aggregates                 // one cell, with the aggregators' totals of the last closed round
	Edits                      // a Table of how the graph differs from its blocks; empty until it changes
	Columns                    // how many there are
)

const (
	indexBits = 29
	// MaxLen is the most cells that a column can have.
	MaxLen = 1 << indexBits
)

// At names a cell, or a page, by its index in the column. A vertex's cell is named by its position.
func (c Column) At(index uint32) uint32 { return uint32(c)<<indexBits | index }

// Split is the inverse of [Column.At].
func Split(name uint32) (c Column, index uint32) { return Column(name >> indexBits), name % MaxLen }

// AnyWidth is the width of a column whose values differ in size.
const AnyWidth = 0

// MaxWidth bounds a value of fixed size, in bytes.
const MaxWidth = 1 << 20

const (
	// pageBytes weighs the copy that a lone write costs against the pages that a view must list.
	pageBytes   = 16 << 10
	maxPageBits = 11
	totalWidth  = 8
	bucketBytes = 512 // more than a Table's have, so that a change sends small pages
)

// Format says how a column is laid out. It is fixed for a job.
type Format struct {
	Width    int   `json:"width"`     // of every value, or AnyWidth
	PageBits uint8 `json:"page_bits"` // a page has 1<<PageBits cells
}

// FormatFor suits a column to values of a width, which take about so many bytes if that is AnyWidth.
func FormatFor(width, meanBytes int) Format {
	perPage := pageBytes / max(width, meanBytes, 1)
	return Format{Width: width, PageBits: uint8(min(bits.Len(uint(perPage|1))-1, maxPageBits))}
}

// Pages returns how many pages hold so many cells.
func (f Format) Pages(cells int) int { return (cells + f.pageCells() - 1) >> f.PageBits }

func (f Format) pageCells() int { return 1 << (f.PageBits & 31) }

// Formats holds the format of each column.
type Formats [Columns]Format

// FormatsFor returns the formats of a job whose vertices and edges have values of these widths.
func FormatsFor(valueWidth, edgeWidth int) Formats {
	return Formats{
		Values:       FormatFor(valueWidth, 0),
		EdgeData:     FormatFor(edgeWidth, 0),
		SharedTotals: FormatFor(totalWidth, 0),
		Aggregates:   FormatFor(AnyWidth, 0),
		Edits:        FormatFor(AnyWidth, bucketBytes),
	}
}

// Valid reports whether stored formats are ones that a job can have.
func (f *Formats) Valid() bool {
	for _, format := range f {
		if format.Width < 0 || format.Width > MaxWidth || format.PageBits > FormatFor(format.Width, 0).PageBits {
			return false
		}
	}
	return f[SharedTotals].Width == totalWidth && f[Aggregates].Width == AnyWidth && f[Edits].Width == AnyWidth
}

// PageOf names the page that holds a cell.
func (f *Formats) PageOf(cell uint32) uint32 {
	column, index := Split(cell)
	return column.At(index >> f[column].PageBits)
}

// Lens holds the number of cells in each column.
type Lens [Columns]int

// Append encodes the lengths.
func (l Lens) Append(dst []byte) []byte {
	for _, length := range l {
		dst = codec.AppendUint(dst, length)
	}
	return dst
}

// ReadLens decodes them.
func ReadLens(r *codec.Reader) (l Lens) {
	for column := range l {
		l[column] = int(r.Below(MaxLen + 1))
	}
	return l
}
