package blocks

import (
	"hash/maphash"
	"math/bits"
)

// Position is the inverse of ID. Its first call in a process reads every block.
func (g *Graph) Position(id uint32) uint32 {
	if position, moved := g.edits.number(numbered(idKey, id)); moved {
		return position
	}
	positions := g.positions.Load()
	if positions == nil {
		positions = new(make([]uint32, g.vertices))
		for block := range g.allStored {
			for i, id := range block.IDs {
				(*positions)[id] = block.First + uint32(i)
			}
		}
		g.positions.Store(positions)
	}
	return (*positions)[id]
}

// Named returns the position of the vertex with a name. Its first call in a process reads every block.
func (g *Graph) Named(name string) (position uint32, found bool) {
	if position, moved := g.edits.number(named(name)); moved {
		return position, true
	}
	index := g.indexNames()
	for slot := index.first(name); index.slots[slot] != 0; slot = index.next(slot) {
		position = index.slots[slot] - 1
		if int(position) < g.Vertices() && g.Name(position) == name {
			return position, true
		}
	}
	return 0, false
}

// nameIndex is a hash table of the stored vertices' positions, plus one. It holds no names, so it is quick to build.
type nameIndex struct {
	seed  maphash.Seed
	slots []uint32
}

func (x *nameIndex) first(name string) int {
	return int(maphash.String(x.seed, name) & uint64(len(x.slots)-1))
}

func (x *nameIndex) next(slot int) int { return (slot + 1) & (len(x.slots) - 1) }

func (g *Graph) indexNames() *nameIndex {
	if index := g.names.Load(); index != nil {
		return index
	}
	index := &nameIndex{seed: maphash.MakeSeed(), slots: make([]uint32, 2<<bits.Len(uint(g.vertices)))}
	for block := range g.allStored {
		for i := range uint32(len(block.IDs)) {
			slot := index.first(block.Name(block.First + i))
			for index.slots[slot] != 0 {
				slot = index.next(slot)
			}
			index.slots[slot] = block.First + i + 1
		}
	}
	g.names.Store(index)
	return index
}

// Terminals returns the IDs of a flow's source and sink, if the graph has them. near is any position.
func (g *Graph) Terminals(near uint32) (source, sink int, ok bool) {
	ids := g.stored(min(near, uint32(g.vertices-1))).terminals
	if len(ids) == 0 {
		return 0, 0, false
	}
	current := func(which uint32) int {
		if id, renumbered := g.edits.number(numbered(terminalKey, which)); renumbered {
			return int(id)
		}
		return int(ids[which])
	}
	return current(0), current(1), true
}
