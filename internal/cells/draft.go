package cells

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"iter"
	"math"
	"slices"
	"unsafe"
)

// Draft is a view with writes on top, which nobody else sees until it is published.
type Draft struct {
	View // as written so far

	// Fetch, if set, is asked for a page that the view lacks.
	Fetch func(name uint32) *Page
	// Addresses, once Address has been called, holds where each page of the vertices' values
	// starts, so that a read is an array index. It is nil for a page that Value must look up.
	Addresses []unsafe.Pointer

	baseLens Lens
	ownsList [Columns]bool // the column's list of pages is a copy already
	written  []replaced
}

// replaced is a page as it was before the draft wrote to it.
type replaced struct {
	name uint32
	page *Page
}

// NewDraft starts a draft with no writes.
func NewDraft(base *View) *Draft { return &Draft{View: *base, baseLens: base.Lens} }

// Address fills Addresses.
func (d *Draft) Address() {
	d.Addresses = make([]unsafe.Pointer, len(d.pages[Values]))
	for index, page := range d.pages[Values] {
		if page != nil {
			d.Addresses[index] = unsafe.Pointer(unsafe.SliceData(page.packed))
		}
	}
}

// Supply gives the draft a page of its view's position, unless it has that page.
func (d *Draft) Supply(name uint32, page *Page) {
	column, index := Split(name)
	if int(index) < len(d.pages[column]) && d.pages[column][index] == nil {
		d.put(column, index, page)
	}
}

func (d *Draft) put(column Column, index uint32, page *Page) {
	d.ownList(column)
	d.pages[column][index] = page
	if column == Values && d.Addresses != nil {
		d.Addresses[index] = unsafe.Pointer(unsafe.SliceData(page.packed))
	}
}

func (d *Draft) ownList(column Column) {
	if !d.ownsList[column] {
		d.pages[column] = slices.Clone(d.pages[column])
		d.ownsList[column] = true
	}
}

func (d *Draft) page(column Column, index uint32) *Page {
	if d.pages[column][index] == nil {
		d.put(column, index, d.Fetch(column.At(index)))
	}
	return d.pages[column][index]
}

// Value returns a cell's value, which holds until the cell is next set.
func (d *Draft) Value(cell uint32) []byte {
	column, index := Split(cell)
	format := d.Formats[column]
	return d.page(column, index>>format.PageBits).value(format, index)
}

// Set copies a value into a cell.
func (d *Draft) Set(cell uint32, value []byte) {
	column, index := Split(cell)
	format := d.Formats[column]
	page := d.pages[column][index>>format.PageBits]
	if page == nil || page.Version != unpublished {
		page = d.takeOver(column, index>>format.PageBits)
	}
	page.set(format, index, value)
}

// SetRun copies values of the column's fixed width into the cells from one on.
func (d *Draft) SetRun(first uint32, values []byte) {
	column, index := Split(first)
	format := d.Formats[column]
	for len(values) > 0 {
		d.Set(column.At(index), values[:format.Width]) // which takes the page over
		offset := int(index) & (format.pageCells() - 1)
		copied := copy(d.pages[column][index>>format.PageBits].packed[offset*format.Width:], values)
		values = values[copied:]
		index += uint32(copied / format.Width)
	}
}

func (d *Draft) takeOver(column Column, index uint32) *Page {
	before := d.page(column, index)
	d.written = append(d.written, replaced{column.At(index), before})
	page := before.copyToWrite(d.Formats[column])
	d.put(column, index, page)
	return page
}

// Grow makes a column at least so long. Its new cells are zero, or empty.
func (d *Draft) Grow(column Column, length int) {
	d.Lens[column] = max(d.Lens[column], length)
	for len(d.pages[column]) < d.Formats[column].Pages(length) {
		d.ownList(column)
		d.pages[column] = append(d.pages[column], &Page{})
		if column == Values && d.Addresses != nil {
			d.Addresses = append(d.Addresses, nil)
		}
	}
}

// Resize is Grow, but may shorten the column too. A cell that is dropped must be set if it comes back.
func (d *Draft) Resize(column Column, length int) {
	d.Grow(column, length)
	d.Lens[column] = length
	kept := d.Formats[column].Pages(length)
	if kept == len(d.pages[column]) {
		return
	}
	d.pages[column] = d.pages[column][:kept]
	d.baseLens[column] = min(d.baseLens[column], length)
	d.written = slices.DeleteFunc(d.written, func(r replaced) bool { return d.Page(r.name) == nil })
}

// Total returns a shared total. One that nothing was added to is zero.
func (d *Draft) Total(key uint32) float64 {
	if int(key) >= d.Lens[SharedTotals] {
		return 0
	}
	return decodeTotal(d.Value(SharedTotals.At(key)))
}

// SetTotal replaces a shared total.
func (d *Draft) SetTotal(key uint32, total float64) {
	if int(key) >= d.Lens[SharedTotals] {
		d.Grow(SharedTotals, int(key)+1)
	}
	var value [totalWidth]byte
	binary.LittleEndian.PutUint64(value[:], math.Float64bits(total))
	d.Set(SharedTotals.At(key), value[:])
}

// Changes yields the cells whose values differ from the view's, by rising name.
func (d *Draft) Changes() iter.Seq2[uint32, []byte] {
	slices.SortFunc(d.written, func(a, b replaced) int { return cmp.Compare(a.name, b.name) })
	return func(yield func(uint32, []byte) bool) {
		for _, before := range d.written {
			if !d.changesIn(before, yield) {
				return
			}
		}
	}
}

func (d *Draft) changesIn(before replaced, yield func(uint32, []byte) bool) bool {
	const stride = 64 // cells that are compared at once, since often only one of a page has changed
	column, number := Split(before.name)
	format := d.Formats[column]
	page := d.pages[column][number]
	first := number << format.PageBits
	for from := 0; from < format.pageCells(); from += stride {
		to := min(from+stride, format.pageCells())
		if old := before.page.packed; old != nil && bytes.Equal(old[from*format.Width:to*format.Width], page.packed[from*format.Width:to*format.Width]) {
			continue
		}
		for index := first + uint32(from); index < first+uint32(to); index++ {
			value := page.value(format, index)
			if !bytes.Equal(value, before.page.value(format, index)) && !yield(column.At(index), value) {
				return false
			}
		}
	}
	return true
}

// Publish ends the draft, and returns its cells as the state after a record.
func (d *Draft) Publish(seq uint64) *View {
	for _, before := range d.written {
		column, index := Split(before.name)
		if page := d.pages[column][index]; page.equal(before.page, d.Formats[column]) {
			d.pages[column][index] = before.page // so nobody need fetch it again
		} else {
			page.Version = seq
		}
	}
	for column, pages := range d.pages {
		for _, grown := range pages[d.Formats[column].Pages(d.baseLens[column]):] {
			grown.Version = seq
		}
	}
	published := d.View
	published.Seq = seq
	*d = Draft{} // a later write would change what others read, so let it fail
	return &published
}
