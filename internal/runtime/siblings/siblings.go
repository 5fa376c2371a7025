package siblings

import (
	"cmp"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

// Clock is a vector clock, sorted by writer.
type Clock []Tick

// Tick is how far a clock has seen one writer's writes.
type Tick struct{ Writer, Count uint64 }

func (c Clock) find(writer uint64) (int, bool) {
	return slices.BinarySearchFunc(c, writer, func(t Tick, writer uint64) int { return cmp.Compare(t.Writer, writer) })
}

func (c Clock) count(writer uint64) uint64 {
	if at, found := c.find(writer); found {
		return c[at].Count
	}
	return 0
}

// Covers reports whether c has seen all that other has.
func (c Clock) Covers(other Clock) bool {
	return !slices.ContainsFunc(other, func(t Tick) bool { return c.count(t.Writer) < t.Count })
}

func (c Clock) raise(t Tick) Clock {
	at, found := c.find(t.Writer)
	if !found {
		return slices.Insert(c, at, t)
	}
	c[at].Count = max(c[at].Count, t.Count)
	return c
}

func (c Clock) sum() (total uint64) {
	for _, t := range c {
		total += t.Count
	}
	return total
}

// Version is one value of a key.
type Version struct {
	Clock Clock
	Value []byte
}

// Origin names the write for the monitors. It is the same at every replica, and
// above that of each version that this one replaces.
func (v Version) Origin() uint64 {
	var mixed uint64
	for _, t := range v.Clock {
		mixed = ((mixed^t.Writer)*0x9e3779b97f4a7c15 ^ t.Count) * 0xbf58476d1ce4e5b9
	}
	return v.Clock.sum()<<16 | mixed>>48
}

// Set is a key's versions, of which none covers another.
type Set []Version

// Merge returns the set with more versions, less those that are covered, and whether that changed it.
func (s Set) Merge(more Set) (merged Set, changed bool) {
	for _, version := range more {
		if slices.ContainsFunc(s, func(held Version) bool { return held.Clock.Covers(version.Clock) }) {
			continue
		}
		s = slices.DeleteFunc(slices.Clone(s), func(held Version) bool { return version.Clock.Covers(held.Clock) })
		s, changed = append(s, version), true
	}
	return s, changed
}

// Successor returns a version that replaces the whole set. A writer's count must
// rise with each of its writes; it is raised further if the set has seen as much.
func (s Set) Successor(write Tick, value []byte) Version {
	var clock Clock
	for _, version := range s {
		for _, t := range version.Clock {
			clock = clock.raise(t)
		}
	}
	write.Count = max(write.Count, clock.count(write.Writer)+1)
	return Version{Clock: clock.raise(write), Value: value}
}

// Resolve picks one version of a set that is not empty. Everyone picks the same, by a
// total order that extends the clocks' own, which is what makes quorum reads atomic.
func (s Set) Resolve() Version { return slices.MaxFunc(s, compareVersions) }

// Sorted returns the versions in that order, so the one that Resolve picks is last.
func (s Set) Sorted() Set {
	if len(s) < 2 {
		return s
	}
	return slices.SortedFunc(slices.Values(s), compareVersions)
}

func compareVersions(a, b Version) int {
	return cmp.Or(cmp.Compare(a.Clock.sum(), b.Clock.sum()), slices.CompareFunc(a.Clock, b.Clock, func(x, y Tick) int {
		return cmp.Or(cmp.Compare(x.Writer, y.Writer), cmp.Compare(x.Count, y.Count))
	}))
}

// Append encodes a set.
func Append(dst []byte, s Set) []byte {
	return codec.AppendList(dst, s, func(dst []byte, version Version) []byte {
		dst = codec.AppendList(dst, version.Clock, func(dst []byte, t Tick) []byte {
			return codec.AppendUint(codec.AppendUint(dst, t.Writer), t.Count)
		})
		return codec.AppendBytes(dst, version.Value)
	})
}

// Read decodes a set.
func Read(r *codec.Reader) Set {
	return codec.List(r, func(r *codec.Reader) Version {
		clock := codec.List(r, func(r *codec.Reader) Tick { return Tick{Writer: r.Uint(), Count: r.Uint()} })
		for i := 1; i < len(clock); i++ {
			r.Require(clock[i-1].Writer < clock[i].Writer)
		}
		return Version{Clock: clock, Value: r.Bytes()}
	})
}
