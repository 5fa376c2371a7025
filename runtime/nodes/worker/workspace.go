package worker

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

// workspace is a task's copy of the cells that it may touch. It implements
// program.Memory: writes stay here, where the task's later updates see them.
type workspace struct {
	synchronous bool // then reads see only what was fetched, and need no record

	slots   []uint32
	index   slotIndex
	fetched *cells.Table
	written *cells.Table
	marks   []mark

	current int32 // the update that is running, from 1
	reads   []certifier.Read
	writes  []certifier.Write
	encoded []byte // the updates so far
}

// mark names the last updates that read and wrote a cell, or zero.
type mark struct{ reader, writer int32 }

// reset prepares for a task that will include about so many of the job's slots.
func (ws *workspace) reset(visits, slots int) {
	ws.index.reset(ws.slots, visits, slots)
	ws.slots, ws.current = slices.Grow(ws.slots[:0], visits), 0
}

func (ws *workspace) include(slot uint32) {
	if ws.index.insert(slot, uint32(len(ws.slots))) {
		ws.slots = append(ws.slots, slot)
	}
}

func (ws *workspace) fill(values *cells.Table) {
	ws.fetched, ws.written = values, values
	if ws.synchronous {
		ws.written = cells.New(values.Len(), values.Width())
	}
	ws.marks = slices.Grow(ws.marks[:0], len(ws.slots))[:len(ws.slots)]
	clear(ws.marks)
}

func (ws *workspace) beginUpdate() {
	ws.current++
	ws.reads, ws.writes = ws.reads[:0], ws.writes[:0]
}

// endUpdate returns the update's reads and writes, which hold until the next one begins.
func (ws *workspace) endUpdate() certifier.Update {
	for i, write := range ws.writes {
		ws.writes[i].Value = ws.written.Value(ws.index.find(write.Slot))
	}
	return certifier.Update{Reads: ws.reads, Writes: ws.writes}
}

func (ws *workspace) touch(slot uint32) (at uint32) {
	at = ws.index.find(slot)
	if ws.synchronous {
		return at
	}
	if m := &ws.marks[at]; m.reader != ws.current {
		m.reader = ws.current
		read := certifier.Read{Slot: slot, Source: ws.fetched.Version(at)}
		if m.writer != 0 {
			read.Buffered, read.Source = true, uint64(m.writer-1)
		}
		ws.reads = append(ws.reads, read)
	}
	return at
}

func (ws *workspace) Read(slot uint32) []byte { return ws.fetched.Value(ws.touch(slot)) }

func (ws *workspace) Write(slot uint32, value []byte) {
	at := ws.touch(slot)
	ws.written.Set(at, 0, value)
	if m := &ws.marks[at]; m.writer != ws.current {
		m.writer = ws.current
		ws.writes = append(ws.writes, certifier.Write{Slot: slot})
	}
}
