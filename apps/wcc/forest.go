package wcc

import (
	"encoding/binary"
	"errors"
	"maps"
	"slices"
)

// forest is a union-find structure: it maps a label to a lesser one of its component.
type forest map[Label]Label

func (f forest) root(label Label) Label {
	for {
		parent, found := f[label]
		if !found {
			return label
		}
		if grandparent, found := f[parent]; found {
			f[label], parent = grandparent, grandparent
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
