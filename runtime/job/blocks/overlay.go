package blocks

import (
	"encoding/binary"
	"fmt"

	"github.com/sanguine-graph/sanguine/internal/cells"
)

// The kinds of key in the Edits table. They are stored.
const (
	rowKey      = 'r' // by position: a block of that one vertex, which stands in for the stored one
	nameKey     = 'n' // the position of a vertex that is new, or has moved
	idKey       = 'i' // likewise
	terminalKey = 't' // 0 and 1: the IDs of the source and the sink, if they have changed
	droppedKey  = 'd' // there once any vertex has been dropped
	sparesKey   = 's' // how many pairs of removed edges wait to be used again
	spareKey    = 'p' // each of them
)

// overlay is how a changed graph differs from its stored blocks. It has at most a row
// and two keys for each vertex, however many changes there have been.
type overlay struct {
	table   cells.Table
	rows    map[uint32]*Block // those that have been decoded
	dropped bool

	// edited has the positions that may have a row. It is made once looks in vain have cost as much as listing the table does.
	edited *cells.Set
	misses int
}

// Changed returns the graph as a state has it. The state needs every page of its Edits.
func (g *Graph) Changed(state *cells.Draft) *Graph {
	if state.Lens[cells.Edits] == 0 {
		return g
	}
	return g.over(state)
}

func (g *Graph) over(state *cells.Draft) *Graph {
	over := NewGraph(g.Directory, g.budget, g.load)
	over.edits = &overlay{table: cells.Table{Draft: state}, rows: map[uint32]*Block{}}
	_, over.edits.dropped = over.edits.number(numbered(droppedKey, 0))
	return over
}

func numbered(kind byte, number uint32) []byte {
	key := [5]byte{kind}
	binary.LittleEndian.PutUint32(key[1:], number)
	return key[:]
}

func named(name string) []byte { return append([]byte{nameKey}, name...) }

// number finds nothing in the overlay of an unchanged graph, which is nil.
func (o *overlay) number(key []byte) (number uint32, found bool) {
	if o == nil {
		return 0, false
	}
	value := o.table.Get(key)
	if len(value) != 4 {
		return 0, false
	}
	return binary.LittleEndian.Uint32(value), true
}

func (o *overlay) putNumber(key []byte, number uint32) {
	o.table.Put(key, binary.LittleEndian.AppendUint32(nil, number))
}

// row returns nil for a vertex that is as it was stored.
func (o *overlay) row(position uint32) *Block {
	if o.edited != nil && !o.edited.Has(position) && int(position) < o.edited.Limit() {
		return nil
	}
	if row := o.rows[position]; row != nil {
		return row
	}
	data := o.table.Get(numbered(rowKey, position))
	if data == nil {
		o.noteMiss()
		return nil
	}
	row, err := DecodeAt(data, []uint32{position, position + 1}, 0, cells.MaxLen)
	if err != nil {
		panic(fmt.Errorf("the changed edges of vertex %d: %w", position, err)) // only an Editor writes them
	}
	o.rows[position] = row
	return row
}

func (o *overlay) noteMiss() {
	const positionsPerMiss = 1 << 10 // what an empty set costs
	lens := o.table.Lens
	o.misses++
	if o.edited != nil || o.misses < lens[cells.Edits]+lens[cells.Values]/positionsPerMiss {
		return
	}
	o.edited = cells.NewSet(lens[cells.Values])
	for key := range o.table.Keys {
		if key[0] != rowKey {
			continue
		}
		if position := binary.LittleEndian.Uint32(key[1:]); int(position) < o.edited.Limit() {
			o.edited.Add(position)
		}
	}
}

func (o *overlay) putRow(row *Block) {
	o.table.Put(numbered(rowKey, row.First), row.Encode())
	o.rows[row.First] = row
	o.edited = nil
	o.misses = 0
}

func (o *overlay) dropRow(position uint32) {
	o.table.Put(numbered(rowKey, position), nil)
	delete(o.rows, position)
}
