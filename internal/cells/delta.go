package cells

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

// Delta is some pages of the state at a position.
type Delta struct {
	Position
	Names []uint32
	Pages []*Page
	size  int
}

// Add puts a page in.
func (d *Delta) Add(name uint32, page *Page) {
	d.Names = append(d.Names, name)
	d.Pages = append(d.Pages, page)
	d.size += page.Size()
}

// Size returns about how many bytes were added.
func (d *Delta) Size() int { return d.size }

// Since returns the view's pages of at least some version.
func (v *View) Since(minVersion uint64) *Delta {
	d := &Delta{Position: v.Position}
	for name, page := range v.Pages() {
		if page.Version >= minVersion {
			d.Add(name, page)
		}
	}
	return d
}

// With returns the view that has the delta's position and pages, and this view's other pages.
// It fails if the delta is of another job.
func (v *View) With(d *Delta) (_ *View, fits bool) {
	next := &View{Position: d.Position, Formats: v.Formats}
	for column, format := range v.Formats {
		next.pages[column] = make([]*Page, format.Pages(d.Lens[column]))
		copy(next.pages[column], v.pages[column])
	}
	for i, name := range d.Names {
		column, index := Split(name)
		if column >= Columns || int(index) >= len(next.pages[column]) || !d.Pages[i].fits(v.Formats[column]) {
			return nil, false
		}
		next.pages[column][index] = d.Pages[i]
	}
	return next, true
}

// Append encodes the delta.
func (d *Delta) Append(dst []byte) []byte {
	const positionBytes = 64
	dst = slices.Grow(dst, positionBytes+d.size+4*len(d.Names))
	dst = codec.AppendUint(dst, d.Seq)
	dst = codec.AppendUint(dst, d.Stage)
	dst = d.Lens.Append(dst)
	dst = codec.AppendRuns(dst, d.Names)
	for _, page := range d.Pages {
		dst = page.append(dst)
	}
	return dst
}

// ReadDelta decodes one.
func ReadDelta(r *codec.Reader) *Delta {
	d := &Delta{Position: Position{Seq: r.Uint(), Stage: r.Uint(), Lens: ReadLens(r)}}
	for _, name := range r.Runs(nil) {
		page := readPage(r)
		r.Require(page.Version != unpublished)
		if r.Err() != nil {
			break
		}
		d.Add(name, page)
	}
	return d
}
