package names

import "unsafe"

// List is a sequence of names. Copies share storage, which is only appended to.
type List struct {
	arena []byte
	ends  []uint32
}

// Len returns the number of names.
func (l *List) Len() int { return len(l.ends) }

// At returns name i without allocating.
func (l *List) At(i int) string {
	start := uint32(0)
	if i > 0 {
		start = l.ends[i-1]
	}
	// Bytes in the arena never change, so a string may point at them.
	return View(l.arena[start:l.ends[i]])
}

// View returns text as a string that is valid for as long as text is unchanged.
func View(text []byte) string {
	return unsafe.String(unsafe.SliceData(text), len(text))
}

// Push appends a name. The caller keeps to the limits that Table checks.
func (l *List) Push(name string) {
	l.arena = append(roomFor(l.arena, len(name)), name...)
	l.ends = append(roomFor(l.ends, 1), uint32(len(l.arena)))
}

// roomFor grows s by doubling. The gentler growth of append would copy a large
// slice five times over.
func roomFor[T byte | uint32](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(make([]T, 0, 2*cap(s)+n), s...)
}
