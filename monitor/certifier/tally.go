package certifier

import (
	"cmp"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

// Tally counts a job's violations by what was violated. A snapshot of format 1 has none,
// so it may add up to less than [Counts].Violations.
type Tally struct {
	BrokenLocks uint64
	Predicates  []PredicateCount // sorted by name
}

// PredicateCount is how often one of the user's predicates was violated.
type PredicateCount struct {
	Name       string `json:"name"`
	Violations uint64 `json:"violations"`
}

// Add counts violations of a predicate, or of locks if it has no name.
func (t *Tally) Add(predicate string, violations uint64) {
	if predicate == "" {
		t.BrokenLocks += violations
		return
	}
	at, found := slices.BinarySearchFunc(t.Predicates, predicate, func(c PredicateCount, name string) int { return cmp.Compare(c.Name, name) })
	if !found {
		t.Predicates = slices.Insert(t.Predicates, at, PredicateCount{Name: predicate})
	}
	t.Predicates[at].Violations += violations
}

func (t *Tally) append(dst []byte) []byte {
	dst = codec.AppendUint(dst, t.BrokenLocks)
	return codec.AppendList(dst, t.Predicates, func(dst []byte, c PredicateCount) []byte {
		return codec.AppendUint(codec.AppendBytes(dst, c.Name), c.Violations)
	})
}

func (t *Tally) read(r *codec.Reader) {
	t.BrokenLocks = r.Uint()
	t.Predicates = codec.List(r, func(r *codec.Reader) PredicateCount { return PredicateCount{Name: r.Text(), Violations: r.Uint()} })
}
