package cells

import (
	"encoding/binary"
	"iter"
	"math"
	"slices"
)

// Position says which state of a job some pages belong to.
type Position struct {
	Seq uint64 // the state is the one after this journal record
	// Stage is the record that began the stage whose tasks may read this state.
	Stage uint64
	Lens  Lens
}

// View is a job's cells at one position. It never changes. It may lack pages that its holder has no need of.
type View struct {
	Position
	Formats Formats
	pages   [Columns][]*Page
}

// NewView returns a view with no cells.
func NewView(formats Formats) *View { return &View{Formats: formats} }

// Has reports whether there is such a cell.
func (v *View) Has(cell uint32) bool {
	column, index := Split(cell)
	return column < Columns && int(index) < v.Lens[column]
}

// Fits reports whether there is such a cell, and it can hold so many bytes.
func (v *View) Fits(cell uint32, size int) bool {
	if !v.Has(cell) {
		return false
	}
	column, _ := Split(cell)
	return v.Formats[column].Width == AnyWidth || v.Formats[column].Width == size
}

// Value returns a cell's value, which the caller must not change.
func (v *View) Value(cell uint32) []byte {
	column, index := Split(cell)
	format := v.Formats[column]
	return v.pages[column][index>>format.PageBits].value(format, index)
}

// Total returns a shared total. One that nothing was added to is zero.
func (v *View) Total(key uint32) float64 {
	if int(key) >= v.Lens[SharedTotals] {
		return 0
	}
	return decodeTotal(v.Value(SharedTotals.At(key)))
}

func decodeTotal(value []byte) float64 {
	return math.Float64frombits(binary.LittleEndian.Uint64(value))
}

// Page returns a page by its name, or nil if the view lacks it.
func (v *View) Page(name uint32) *Page {
	column, index := Split(name)
	if column >= Columns || int(index) >= len(v.pages[column]) {
		return nil
	}
	return v.pages[column][index]
}

// Pages yields the pages that the view has, by rising name.
func (v *View) Pages() iter.Seq2[uint32, *Page] {
	return func(yield func(uint32, *Page) bool) {
		for column, pages := range v.pages {
			for index, page := range pages {
				if page != nil && !yield(Column(column).At(uint32(index)), page) {
					return
				}
			}
		}
	}
}

// Cells yields the name of every cell, in rising order.
func (v *View) Cells() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for column, length := range v.Lens {
			for index := range uint32(length) {
				if !yield(Column(column).At(index)) {
					return
				}
			}
		}
	}
}

// Whole reports whether the view lacks no page.
func (v *View) Whole() bool {
	return !slices.ContainsFunc(v.pages[:], func(pages []*Page) bool { return slices.Contains(pages, nil) })
}

// At returns the same cells as the state after a later record.
func (v *View) At(seq, stage uint64) *View {
	later := *v
	later.Seq = seq
	later.Stage = stage
	return &later
}

// Republished returns the same cells in pages of a new version. When a recovery takes values
// back, that keeps versions rising, so that nobody holds on to a page from before it.
func (v *View) Republished(seq uint64) *View {
	var all Delta
	all.Position = v.Position
	for name, page := range v.Pages() {
		again := *page
		again.Version = seq
		all.Add(name, &again)
	}
	republished, _ := v.With(&all) // they fitted before
	return republished
}
