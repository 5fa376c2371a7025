package locks

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/hashing"
)

// Table is one replica's copy of the lock variables. It keeps only edges with a raised flag.
type Table struct {
	edges   hashing.Table[variables]
	holders []*holder // in the order of their first claim
}

type variables struct {
	flags [2]*holder // who raised each end's flag, or nil
	turn  uint8      // the end that goes first when both flags are up
}

type holder struct {
	task   TaskID
	claims []Claim
}

// NewTable returns a table with every flag down.
func NewTable() *Table { return &Table{} }

// Len returns the number of edges with a raised flag.
func (t *Table) Len() int { return t.edges.Len() }

// Shrink gives back the room of a burst of claims, which would make later ones miss the cache.
func (t *Table) Shrink() { t.edges.Shrink() }

// Claim raises a task's flags and gives each turn away. It returns the indexes of
// the claims that are not inside by this replica's view. Repeating a claim keeps its place.
func (t *Table) Claim(task TaskID, claims []Claim) (outside []uint32) {
	h := t.holder(task)
	if h == nil {
		h = &holder{task: task}
		t.holders = append(t.holders, h)
	}
	h.claims = slices.Grow(h.claims, len(claims))
	for i, claim := range claims {
		v := t.edges.Put(claim.key())
		own := claim.side()
		// A vertex's retry takes the flag over from its earlier task, never the reverse.
		if earlier := v.flags[own]; earlier == nil || earlier.task.Compare(task) < 0 {
			v.flags[own] = h
			v.turn = 1 - own
			h.claims = append(h.claims, claim)
		}
		if inside := v.flags[own] == h && (v.flags[1-own] == nil || v.turn == own); !inside {
			outside = append(outside, uint32(i))
		}
	}
	return outside
}

// Release drops the flags that a task raised for some of its claims.
func (t *Table) Release(task TaskID, claims []Claim) {
	if h := t.holder(task); h != nil {
		t.drop(h, claims)
	}
}

// ReleaseEnded drops every flag of the tasks that have ended.
func (t *Table) ReleaseEnded(ended func(TaskID) bool) {
	t.holders = slices.DeleteFunc(t.holders, func(h *holder) bool {
		if !ended(h.task) {
			return false
		}
		t.drop(h, h.claims)
		return true
	})
}

func (t *Table) holder(task TaskID) *holder {
	for _, h := range t.holders {
		if h.task == task {
			return h
		}
	}
	return nil
}

func (t *Table) drop(h *holder, claims []Claim) {
	for _, claim := range claims {
		v := t.edges.Get(claim.key())
		own := claim.side()
		switch {
		case v == nil || v.flags[own] != h:
		case v.flags[1-own] == nil:
			t.edges.Remove(claim.key())
		default:
			v.flags[own] = nil
		}
	}
}
