package scheduler

import "math"

// The window shrinks when more than tooMany of the vertices come back, and grows when fewer than few do.
const (
	tooMany = 0.5
	few     = 0.2
)

// window is the share of the workers' slots that may be in flight.
type window struct {
	share            float64
	current          int
	issued, returned int // vertices, since the share last changed
}

func (w *window) size(slots int) int {
	w.share = max(w.share, 1/float64(max(slots, 1)))
	w.current = max(1, int(math.Round(w.share*float64(slots))))
	return w.current
}

// observe takes a verdict, and adjusts once it has seen a window's worth.
func (w *window) observe(issued, returned, batch int) {
	w.issued, w.returned = w.issued+issued, w.returned+returned
	if w.issued < w.current*batch {
		return
	}
	switch rate := float64(w.returned) / float64(w.issued); {
	case rate > tooMany:
		w.share /= 2
	case rate < few:
		w.share = min(1, w.share*1.5)
	}
	w.issued, w.returned = 0, 0
}
