package simulation

import (
	"maps"
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

// settlement is a state that a read of single values may give.
type settlement struct {
	since   uint64 // the record from which the cells have been so
	through uint64 // the last change that it covers
	values  map[string]string
}

func (s *stream) noteSettled(state *certifier.State) {
	s.settlements = append(s.settlements, settlement{state.RoundStartSeq, state.Changes.SettledThrough, maps.Clone(s.feed)})
}

func (s *stream) tap(env node.Env, self node.Address) node.Env {
	if self.Role != node.Leader {
		return env
	}
	return &readerTap{Env: env, stream: s}
}

// readerTap is a client that asks a leader for values whenever that issues an edit, and tests the answers.
type readerTap struct {
	node.Env
	*stream
	receive func([]byte)
}

func (t *readerTap) Listen(receive func([]byte)) {
	t.receive = receive
	t.Env.Listen(receive)
}

func (t *readerTap) Enqueue(region int, payload []byte) {
	t.Env.Enqueue(region, payload)
	if e, _ := wire.Decode(payload); e.Message.(*wire.Task).Kind == certifier.KindEdit {
		question := &wire.GetValues{Names: append(slices.Sorted(maps.Keys(t.feed)), "nobody"), After: t.lastChange}
		t.After(0, func() {
			t.receive(wire.Envelope{From: node.Address{Role: node.Client, ID: question.After}, Message: question}.Encode())
		})
	}
}

func (t *readerTap) Send(to node.Address, payload []byte) {
	if to.Role != node.Client {
		t.Env.Send(to, payload)
		return
	}
	e, _ := wire.Decode(payload)
	answer := e.Message.(*wire.Values)
	var read settlement
	for _, settled := range t.settlements {
		if settled.since <= answer.Seq {
			read = settled
		}
	}
	if read.through < to.ID {
		t.breach(durable, "a read after change %d is of record %d, where only change %d had settled", to.ID, answer.Seq, read.through)
	}
	for _, value := range answer.Values {
		if want, present := read.values[value.Vertex]; want != value.Text || present == value.Absent {
			t.breach(opaque, "a read at record %d gives %+v, and the settled value is %q", answer.Seq, value, want)
		}
	}
	t.met["a read of single values"]++
}
