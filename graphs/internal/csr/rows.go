package csr

import (
	"math"
	"slices"
)

// Rows holds, for each vertex, a sorted list of other vertices. Each entry has
// an index, which counts through the rows and then through the self-loops.
type Rows struct {
	Loops   Loops
	offsets []uint32
	targets []uint32
	weights []float64 // nil when unweighted
}

// Loops lists the vertices that have a self-loop, in order.
type Loops struct {
	Vertices []uint32
	Weights  []float64 // nil when unweighted
}

// Len returns the length of all rows together.
func (r *Rows) Len() int { return len(r.targets) }

// Indices returns the number of entries and self-loops.
func (r *Rows) Indices() int { return r.Len() + len(r.Loops.Vertices) }

// Weighted reports whether the entries have weights.
func (r *Rows) Weighted() bool { return r.weights != nil }

// Start returns the index of the first entry of Row(v).
func (r *Rows) Start(v int) int { return int(r.offsets[v]) }

// Row returns the list of v.
func (r *Rows) Row(v int) []uint32 {
	start := r.offsets[v]
	end := r.offsets[v+1]
	return r.targets[start:end:end]
}

// Weights returns the weights that go with Row(v), or nil.
func (r *Rows) Weights(v int) []float64 {
	if r.weights == nil {
		return nil
	}
	start := r.offsets[v]
	end := r.offsets[v+1]
	return r.weights[start:end:end]
}

// Find returns the index of an entry or a self-loop.
func (r *Rows) Find(from, to int) (index int, ok bool) {
	if from == to {
		i, ok := slices.BinarySearch(r.Loops.Vertices, uint32(from))
		return r.Len() + i, ok
	}
	i, ok := slices.BinarySearch(r.Row(from), uint32(to))
	return r.Start(from) + i, ok
}

// Weight returns the weight at an index, which is 1 if there are no weights.
func (r *Rows) Weight(index int) float64 {
	switch {
	case r.weights == nil:
		return 1
	case index < r.Len():
		return r.weights[index]
	}
	return r.Loops.Weights[index-r.Len()]
}

// resize changes the number of entries, within the room that there is.
func (r *Rows) resize(entries int) {
	r.targets = r.targets[:entries]
	if r.weights != nil {
		r.weights = r.weights[:entries]
	}
}

// Origins returns, for each index of the rows that e was sorted into, the
// position in e of the edge that stands for its repeats: the one whose weight
// was kept, or else the last.
func (e *Edges) Origins(r *Rows, o Options) []uint32 {
	const none = math.MaxUint32
	origins := slices.Repeat([]uint32{none}, r.Indices())
	for position, edge := range e.All() {
		index, _ := r.Find(int(edge.From), int(edge.To))
		stands := o.Rule != First
		if (o.Rule == Min || o.Rule == Max) && r.Weighted() {
			stands = edge.Weight == r.Weight(index)
		}
		if origins[index] != none && !stands {
			continue
		}
		origins[index] = uint32(position)
		if !o.Directed {
			back, _ := r.Find(int(edge.To), int(edge.From))
			origins[back] = uint32(position)
		}
	}
	return origins
}

// Union returns the unweighted rows that hold the entries of both a and b.
func Union(a, b *Rows) Rows {
	u := Rows{offsets: make([]uint32, len(a.offsets)), targets: inHugePages(make([]uint32, 0, a.Len()+b.Len()))}
	for v := range len(a.offsets) - 1 {
		x := a.Row(v)
		y := b.Row(v)
		for len(x) > 0 && len(y) > 0 {
			least := min(x[0], y[0])
			u.targets = append(u.targets, least)
			if x[0] == least {
				x = x[1:]
			}
			if y[0] == least {
				y = y[1:]
			}
		}
		u.targets = append(u.targets, x...)
		u.targets = append(u.targets, y...)
		u.offsets[v+1] = uint32(len(u.targets))
	}
	u.targets = trim(u.targets)
	return u
}

// trim frees the spare room of s, where that is worth a copy.
func trim[T uint32 | float64](s []T) []T {
	if len(s) >= cap(s)-cap(s)/4 {
		return s
	}
	return append(make([]T, 0, len(s)), s...)
}
