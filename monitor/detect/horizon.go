package detect

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

// horizon is the tasks that a replica knew to have ended when it let one in.
//
// A lagging replica still shows a task inside after it has left, and no clock
// orders that against a rival who enters elsewhere. But if the rival's replica
// knew of the leaving, the lock was handed over, not broken.
type horizon struct {
	through uint64
	except  []uint64 // sorted
}

func (h *horizon) covers(task uint64) bool {
	if h == nil || task > h.through {
		return false
	}
	_, running := slices.BinarySearch(h.except, task)
	return !running
}

func handedOver(a, b *candidate) bool { return a.after.covers(b.write) || b.after.covers(a.write) }

// Ended records that the tasks up to through have ended, but for a sorted list,
// which it keeps. None of them is the rival of a later Claim here.
func (d *Detector) Ended(through uint64, except []uint64) {
	d.ended = &horizon{through: through, except: except}
}

func (h *horizon) append(data []byte) []byte {
	data = appendNumbers(data, h.through, uint64(len(h.except)))
	for _, task := range h.except {
		data = appendNumbers(data, h.through-task)
	}
	return data
}

func readHorizon(r *codec.Reader) *horizon {
	h := &horizon{through: r.Uint()}
	h.except = make([]uint64, r.Count(1))
	for i := range h.except {
		h.except[i] = h.through - r.Uint()
	}
	return h
}
