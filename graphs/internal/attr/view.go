package attr

import "math"

// NoRow stands in View.Rows for an index that has no value.
const NoRow = math.MaxUint32

// View is a column in the order of a graph's vertices or edges. Graphs that
// derive from one another share their columns, and differ in Rows.
type View struct {
	*Column
	Len  int
	Rows []uint32 // the column's row for each index; nil if they are the same
}

func (v View) place(i int) (int, bool) {
	if v.Rows != nil {
		return v.find(v.Rows[i])
	}
	return v.find(uint32(i))
}

// Has reports whether index i has a value.
func (v View) Has(i int) bool {
	_, ok := v.place(i)
	return ok
}

// Number returns a Number, a Bool as 0 or 1, and otherwise 0.
func (v View) Number(i int) float64 {
	place, ok := v.place(i)
	if !ok || v.Kind != Number && v.Kind != Bool {
		return 0
	}
	return v.numbers[place]
}

// Text spells a value of any kind, or returns "" if there is none.
func (v View) Text(i int) string {
	place, ok := v.place(i)
	if !ok {
		return ""
	}
	return v.textAt(place)
}

// List returns a List, and otherwise nil.
func (v View) List(i int) []float64 {
	place, ok := v.place(i)
	if !ok || v.Kind != List {
		return nil
	}
	return v.listAt(place)
}

// Select returns views whose index i is index picked[i] of the given ones.
func Select(views []View, picked []uint32) []View {
	var selected []View
	composed := map[*uint32][]uint32{} // views that share their Rows go on sharing them
	for _, view := range views {
		rows := picked
		if len(view.Rows) > 0 {
			if composed[&view.Rows[0]] == nil {
				composed[&view.Rows[0]] = compose(view.Rows, picked)
			}
			rows = composed[&view.Rows[0]]
		}
		selected = append(selected, View{Column: view.Column, Len: len(picked), Rows: rows})
	}
	return selected
}

func compose(rows, picked []uint32) []uint32 {
	composed := make([]uint32, len(picked))
	for i, index := range picked {
		composed[i] = NoRow
		if index != NoRow {
			composed[i] = rows[index]
		}
	}
	return composed
}
