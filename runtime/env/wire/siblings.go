package wire

import (
	"cmp"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

// VectorClock is a vector clock, sorted by writer.
type VectorClock []Tick

// Tick is how far a clock has seen one writer's writes.
type Tick struct{ Writer, Count uint64 }

func (c VectorClock) find(writer uint64) (int, bool) {
	return slices.BinarySearchFunc(c, writer, func(t Tick, writer uint64) int { return cmp.Compare(t.Writer, writer) })
}

func (c VectorClock) count(writer uint64) uint64 {
	if at, found := c.find(writer); found {
		return c[at].Count
	}
	return 0
}

// Covers reports whether c has seen all that other has.
func (c VectorClock) Covers(other VectorClock) bool {
	return !slices.ContainsFunc(other, func(t Tick) bool { return c.count(t.Writer) < t.Count })
}

func (c VectorClock) raise(t Tick) VectorClock {
	at, found := c.find(t.Writer)
	if !found {
		return slices.Insert(c, at, t)
	}
	c[at].Count = max(c[at].Count, t.Count)
	return c
}

func (c VectorClock) sum() (total uint64) {
	for _, t := range c {
		total += t.Count
	}
	return total
}

// Sibling is one value of a key.
type Sibling struct {
	Clock VectorClock
	Value []byte
}

// Origin names the write for the monitors. It is the same at every replica, and
// above that of each version that this one replaces.
func (v Sibling) Origin() uint64 {
	var mixed uint64
	for _, t := range v.Clock {
		mixed = ((mixed^t.Writer)*0x9e3779b97f4a7c15 ^ t.Count) * 0xbf58476d1ce4e5b9
	}
	return v.Clock.sum()<<16 | mixed>>48
}

// Siblings is a key's versions, of which none covers another.
type Siblings []Sibling

// Merge returns the set with more versions, less those that are covered, and whether that changed it.
func (s Siblings) Merge(more Siblings) (merged Siblings, changed bool) {
	for _, version := range more {
		if slices.ContainsFunc(s, func(held Sibling) bool { return held.Clock.Covers(version.Clock) }) {
			continue
		}
		s = slices.DeleteFunc(slices.Clone(s), func(held Sibling) bool { return version.Clock.Covers(held.Clock) })
		s = append(s, version)
		changed = true
	}
	return s, changed
}

// Successor returns a version that replaces the whole set. A writer's count must
// rise with each of its writes; it is raised further if the set has seen as much.
func (s Siblings) Successor(write Tick, value []byte) Sibling {
	var clock VectorClock
	for _, version := range s {
		for _, t := range version.Clock {
			clock = clock.raise(t)
		}
	}
	write.Count = max(write.Count, clock.count(write.Writer)+1)
	return Sibling{Clock: clock.raise(write), Value: value}
}

// Resolve picks one version of a set that is not empty. Everyone picks the same, by a
// total order that extends the clocks' own, which is what makes quorum reads atomic.
func (s Siblings) Resolve() Sibling { return slices.MaxFunc(s, compareVersions) }

// Sorted returns the versions in that order, so the one that Resolve picks is last.
func (s Siblings) Sorted() Siblings {
	if len(s) < 2 {
		return s
	}
	return slices.SortedFunc(slices.Values(s), compareVersions)
}

func compareVersions(a, b Sibling) int {
	return cmp.Or(cmp.Compare(a.Clock.sum(), b.Clock.sum()), slices.CompareFunc(a.Clock, b.Clock, func(x, y Tick) int {
		return cmp.Or(cmp.Compare(x.Writer, y.Writer), cmp.Compare(x.Count, y.Count))
	}))
}

// AppendSiblings encodes a set.
func AppendSiblings(dst []byte, s Siblings) []byte {
	return codec.AppendList(dst, s, func(dst []byte, version Sibling) []byte {
		dst = codec.AppendList(dst, version.Clock, func(dst []byte, t Tick) []byte {
			return codec.AppendUint(codec.AppendUint(dst, t.Writer), t.Count)
		})
		return codec.AppendBytes(dst, version.Value)
	})
}

// ReadSiblings decodes a set.
func ReadSiblings(r *codec.Reader) Siblings {
	return codec.List(r, func(r *codec.Reader) Sibling {
		clock := codec.List(r, func(r *codec.Reader) Tick { return Tick{Writer: r.Uint(), Count: r.Uint()} })
		for i := 1; i < len(clock); i++ {
			r.Require(clock[i-1].Writer < clock[i].Writer)
		}
		return Sibling{Clock: clock, Value: r.Bytes()}
	})
}
