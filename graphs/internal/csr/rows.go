package csr

// Rows holds, for each vertex, a sorted list of distinct vertices.
type Rows struct {
	offsets []uint32
	targets []uint32
	weights []float64 // nil when unweighted
}

// Len returns the length of all rows together.
func (r *Rows) Len() int { return len(r.targets) }

// Weighted reports whether the entries have weights.
func (r *Rows) Weighted() bool { return r.weights != nil }

// Row returns the list of v.
func (r *Rows) Row(v int) []uint32 {
	start, end := r.offsets[v], r.offsets[v+1]
	return r.targets[start:end:end]
}

// Weights returns the weights that go with Row(v), or nil.
func (r *Rows) Weights(v int) []float64 {
	if r.weights == nil {
		return nil
	}
	start, end := r.offsets[v], r.offsets[v+1]
	return r.weights[start:end:end]
}

// Transpose returns the rows with every entry reversed.
func (r *Rows) Transpose() Rows {
	t := Rows{offsets: make([]uint32, len(r.offsets)), targets: make([]uint32, r.Len())}
	if r.Weighted() {
		t.weights = make([]float64, r.Len())
	}
	ends := t.offsets[1:]
	for _, to := range r.targets {
		ends[to]++
	}
	countsToStarts(ends)
	for from := range ends {
		weights := r.Weights(from)
		for i, to := range r.Row(from) {
			if t.targets[ends[to]] = uint32(from); weights != nil {
				t.weights[ends[to]] = weights[i]
			}
			ends[to]++
		}
	}
	return t
}

// Union returns the unweighted rows that hold the entries of both a and b.
func Union(a, b *Rows) Rows {
	u := Rows{offsets: make([]uint32, len(a.offsets)), targets: make([]uint32, 0, a.Len()+b.Len())}
	for v := range len(a.offsets) - 1 {
		x, y := a.Row(v), b.Row(v)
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
		u.targets = append(append(u.targets, x...), y...)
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
