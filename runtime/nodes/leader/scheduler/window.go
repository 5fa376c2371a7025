package scheduler

import "math"

const (
	// The window halves when more than tooMany of the vertices come back, and grows when fewer than few do.
	// Of two tasks that clash everywhere one commits, so tooMany is under a half.
	tooMany, few = 0.45, 0.2
	growth       = 1.5
	maxCaution   = 64
	// It shuts at once when nearlyAll of enoughTasks come back, since each halving would cost a round trip.
	nearlyAll, enoughTasks = 0.9, 16
)

// window is the share of the workers' capacity that may be in flight.
type window struct {
	share           float64
	current         int
	tried, returned int // vertices, since the share was last judged

	// A hot spot shows only while tasks overlap. So each time that growth brings the
	// conflicts straight back, the window stays calm for twice as long before it grows again.
	calm, caution int
	grew          bool
}

func (w *window) size(capacity int) int {
	w.share = max(w.share, 1/float64(max(capacity, 1)))
	w.current = max(1, int(math.Round(w.share*float64(capacity))))
	return w.current
}

// observe takes a verdict, and adjusts once it has seen a window's worth.
func (w *window) observe(tried, returned, taskSize int) {
	w.tried += tried
	w.returned += returned
	rate := float64(w.returned) / float64(max(w.tried, 1))
	hopeless := rate > nearlyAll && w.tried >= enoughTasks*taskSize && w.current > enoughTasks
	if w.tried < w.current*taskSize && !hopeless {
		return
	}
	w.tried = 0
	w.returned = 0
	switch {
	case hopeless:
		w.shrink()
		w.share = 0
	case rate > tooMany:
		w.shrink()
	case rate < few:
		w.grow()
	}
}

func (w *window) shrink() {
	if w.grew {
		w.caution = min(2*w.caution+1, maxCaution)
	}
	w.share /= 2
	w.calm = 0
	w.grew = false
}

func (w *window) grow() {
	w.calm++
	if w.calm <= w.caution {
		return
	}
	w.share = min(1, w.share*growth)
	w.grew = true
	if w.share == 1 {
		w.caution /= 2
	}
}

// collapsed reports whether conflicts have left room for only a task or two.
func (w *window) collapsed() bool { return w.current <= 2 && w.share < 0.5 }
