package framework

import (
	"fmt"
	"unsafe"

	"github.com/sanguine-graph/sanguine/framework/internal/values"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// task is a program at work on one frame. It implements program.Updater.
type task[V any] struct {
	running
	typed  *typedProgram[V]
	codec  *values.Codec[V]
	scope  Scope[V]
	format func(value []byte) string
	copies *copies[V] // in a strict frame

	speller graphs.Values // writes spelt, into text
	spelt   [1]V
	text    []byte

	// Where a value's memory is its encoding, a read is an array index into its page.
	// Otherwise, and for a page that is yet to be fetched, the address is nil.
	addresses []unsafe.Pointer
	pageBits  uint8
	inPage    uint32 // the bits of a position that are its place in the page
}

func (t *typedProgram[V]) Updater(frame *program.Frame) program.Updater {
	format := frame.Cells.Formats[cells.Values]
	k := &task[V]{typed: t, codec: t.codec, addresses: frame.Cells.Addresses, pageBits: format.PageBits, inPage: 1<<format.PageBits - 1}
	k.running = running{Frame: frame, traits: &t.traits}
	k.ref.topology = &k.running
	k.scope = Scope[V]{Vertex{graph: &k.ref}, neighborhood[V]{edges{run: &k.running}, k}}
	if !frame.Tracks && !frame.Strict {
		k.folds = newFolds(t.traits.Aggregators)
	}
	if frame.Strict {
		k.copies = &copies[V]{codec: t.codec}
	}
	var value V
	if format.Width == cells.AnyWidth || format.Width != int(unsafe.Sizeof(value)) {
		k.addresses = make([]unsafe.Pointer, len(k.addresses))
	}
	return k
}

// enter points the scope at the frame's vertex.
func (k *task[V]) enter() {
	own := &k.scope.own
	own.vertex = k.Vertex
	own.Load(k.Block, k.Vertex)
	own.noted = false
	k.scope.at = k.Vertex
	k.dice.seeded = false
}

func (k *task[V]) Update() error {
	k.enter()
	err := k.typed.program.Update(&k.scope)
	if k.copies != nil && err == nil {
		return k.copies.check(&k.running)
	}
	return err
}

func (k *task[V]) NextPhase() error {
	k.copies = nil
	return k.typed.program.(Phaser[V]).NextPhase(&Quiet[V]{k})
}

func (k *task[V]) Merged() ([]byte, error) {
	if k.folds == nil {
		return foldContributions(k.traits.Aggregators, k.Out.Contributions, false)
	}
	return appendFolds(nil, k.folds, false), nil
}

func (k *task[V]) Text(value []byte) string {
	if k.format == nil {
		k.format = k.typed.Formatter(k.outcome)
	}
	return k.format(value)
}

func (k *task[V]) outcome() (*program.Outcome, error) {
	input, err := k.Input()
	if err != nil {
		return nil, err
	}
	return &program.Outcome{Input: input.Input, Layout: input.Layout, Cells: k.Cells, Rounds: k.Round}, nil
}

// peek returns a value without making the update's verdict depend on it. Its callers do that.
func (k *task[V]) peek(position uint32) (value V) {
	if page := k.addresses[position>>(k.pageBits&31)]; page != nil {
		return *(*V)(unsafe.Add(page, uintptr(position&k.inPage)*unsafe.Sizeof(value)))
	}
	return k.decode(position)
}

func (k *task[V]) decode(position uint32) V {
	value := k.codec.Decode(k.Cells.Value(position))
	if k.copies != nil {
		k.copies.noteRead(position, value)
	}
	return value
}

func (k *task[V]) write(position uint32, value V) {
	k.scratch = k.codec.Append(k.scratch[:0], value)
	k.Write(position, k.scratch)
	if k.copies != nil {
		k.copies.noteWrite(position, k.scratch)
	}
}

func (k *task[V]) writeOther(position uint32, value V, whom string) {
	if k.traits.Synchronous && !k.Alone && position != k.Vertex {
		panic(program.Misuse(fmt.Sprintf("a synchronous program cannot write to %s, since two updates of a round could disagree", whom)))
	}
	k.write(position, value)
}

func (k *task[V]) at(id int) Ref[V] { return Ref[V]{Vertex{&k.ref, k.position(id)}, k} }

func (k *task[V]) named(name string) (Ref[V], bool) {
	position, found := k.Graph.Named(name)
	if !found {
		return Ref[V]{Vertex: Vertex{graph: &notFound}}, false
	}
	return Ref[V]{Vertex{&k.ref, position}, k}, true
}
