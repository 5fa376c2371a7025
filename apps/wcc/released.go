package wcc

import (
	"encoding/binary"
	"errors"
	"maps"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

// Supersedes keeps the first version, for the jobs that it started.
func (Program) Supersedes() []framework.Program[Label] {
	return []framework.Program[Label]{released{}}
}

// released spreads labels one hop a round, and after a few joins those that still meet through an aggregator.
type released struct{ Program }

const (
	joinRound = 8
	last      = -1 // a priority that waits until no label spreads
)

var (
	spreading = framework.Sum[int32]()
	joined    = framework.NewAggregator(nil, forest.merge)
)

func (released) Traits() framework.Traits {
	return framework.Traits{Synchronous: true, Aggregators: []framework.AnyAggregator{spreading, joined}}
}

func (released) Update(v *framework.Scope[Label]) error {
	own := v.Value()
	switch {
	case v.Round() < joinRound:
		spread(v, own)
	case v.Round() == joinRound:
		for _, label := range v.Neighbors() {
			if label < own {
				joined.Add(v, forest{own: label})
			}
		}
	default:
		if root, found := joined.Total(v)[own]; found {
			v.Set(root)
		}
		return nil
	}
	v.SignalAt(last)
	return nil
}

// spread leaves the greater end of every edge between two labels signalled.
func spread(v *framework.Scope[Label], own Label) {
	least := own
	for _, label := range v.Neighbors() {
		least = min(least, label)
	}
	if least == own {
		return
	}
	v.Set(least)
	spreading.Add(v, 1)
	for n, label := range v.Neighbors() {
		if label > least {
			n.Signal()
		}
	}
}

func (released) Stop(ended framework.Round) bool {
	return ended.Number < joinRound && spreading.Total(ended) == 0
}

// forest is a union-find structure: it maps a label to a lesser one of its component.
type forest map[Label]Label

func (f forest) root(label Label) Label {
	for {
		parent, found := f[label]
		if !found {
			return label
		}
		if grandparent, found := f[parent]; found {
			f[label] = grandparent
			parent = grandparent
		}
		label = parent
	}
}

func (f forest) merge(other forest) forest {
	if len(f) < len(other) {
		f, other = other, f
	}
	for label, parent := range other {
		if a, b := f.root(label), f.root(parent); a != b {
			f[max(a, b)] = min(a, b)
		}
	}
	return f
}

// MarshalBinary maps each label straight to its root, so that the order of merges leaves no trace.
func (f forest) MarshalBinary() (data []byte, _ error) {
	for _, label := range slices.Sorted(maps.Keys(f)) {
		data = binary.LittleEndian.AppendUint64(data, uint64(label))
		data = binary.LittleEndian.AppendUint64(data, uint64(f.root(label)))
	}
	return data, nil
}

// UnmarshalBinary undoes MarshalBinary.
func (f *forest) UnmarshalBinary(data []byte) error {
	const pairSize = 16
	if len(data)%pairSize != 0 {
		return errors.New("a pair of labels is cut short")
	}
	*f = make(forest, len(data)/pairSize)
	for pair := range slices.Chunk(data, pairSize) {
		(*f)[Label(binary.LittleEndian.Uint64(pair))] = Label(binary.LittleEndian.Uint64(pair[8:]))
	}
	return nil
}
