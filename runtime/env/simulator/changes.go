package simulator

import (
	"fmt"
	"reflect"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

// sender is a client that sends the run's changes. It never crashes.
type sender struct {
	sent    int
	lastSeq uint64 // of the last record that it has appended
	waiting bool   // for that to settle
}

func (w *world) sendNext() {
	if w.sender.sent < len(w.Changes) {
		w.clock.after(w.hop()+w.upTo(w.Pause+1), nil, w.send)
	}
}

func (w *world) send() {
	s := &w.sender
	change := w.Changes[s.sent]
	w.storage.append(change.Record())
	s.lastSeq = uint64(len(w.storage.records))
	w.provoke()
	if change.ID != "" && w.strikes(FailureAfter) { // so it tries again
		w.clock.after(w.spell(), nil, w.send)
		return
	}
	s.sent++
	s.waiting = w.Stepwise
	if !s.waiting {
		w.sendNext()
	}
}

func (w *world) sentAllBy(seq uint64) bool {
	return w.sender.sent == len(w.Changes) && w.sender.lastSeq <= seq
}

// tell stores a settlement as a feed would. It panics at a gap, or at one that differs from what another leader told.
func (p *process) tell(settled *job.Settled, done func(error)) {
	w := p.world
	p.request(storingHops, func() error {
		switch told := w.outcome.Settled; {
		case settled.Number == uint64(len(told))+1:
			w.outcome.Settled = append(told, settled)
			w.heardOf(settled)
		case settled.Number > uint64(len(told)) || !reflect.DeepEqual(settled, told[settled.Number-1]):
			panic(fmt.Sprintf("settlement %d does not agree with the %d that were told before", settled.Number, len(told)))
		}
		return nil
	}, done)
}

func (w *world) heardOf(settled *job.Settled) {
	if w.sender.waiting && settled.Outcomes[len(settled.Outcomes)-1].Seq == w.sender.lastSeq {
		w.sender.waiting = false
		w.sendNext()
	}
}
