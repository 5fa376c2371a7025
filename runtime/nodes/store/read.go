package store

import (
	"cmp"
	"errors"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

// ErrMovedOn reports that the replicas no longer have the state that a task reads.
var ErrMovedOn = errors.New("the store has moved past the state that the task reads")

// readTries is how often a read of several partitions may find one of them ahead of the others.
const readTries = 3

// Read returns a view with at least the named pages. They are all of one position of the
// journal, so that an update sees only a state that the serial run has, even if it will abort.
func (s *Session) Read(names []uint32) (view *cells.View, err error) {
	// One replica's latest state is of one position. Several partitions must be told which.
	agree := s.client.ring.Partitions() > 1
	for range readTries {
		view, err = s.read(names, agree)
		if !errors.Is(err, ErrMovedOn) {
			break
		}
	}
	if err == nil {
		s.minSeq = view.Seq
	}
	return view, err
}

// ReadMore returns further pages of the position that Read gave.
func (s *Session) ReadMore(names []uint32) (*cells.View, error) {
	defer func(position uint64) { s.minSeq = position }(s.minSeq)
	return s.read(names, true)
}

// read asks the R nearest replicas of each partition. If it fails with ErrMovedOn, the session moves on too.
func (s *Session) read(names []uint32, atMinSeq bool) (*cells.View, error) {
	c := s.client
	shares := split(c.ring, names, c.ring.OfPage)
	exchanges := make([]*exchange, len(shares))
	held := make([][]*cells.Page, len(shares))
	for i, share := range shares {
		held[i] = c.memory.Pages(share.items)
		exchanges[i] = s.ask(share, held[i], atMinSeq)
	}
	if err := c.run(s.fiber, exchanges); err != nil {
		return nil, err
	}

	var gathered cells.Delta
	for i, share := range shares {
		best := bestAnswer(exchanges[i].answers, atMinSeq)
		delta := deltaOf(best)
		if delta.Stage != s.stage {
			return nil, ErrTaskEnded
		}
		if best.view != nil && c.ring.Partitions() == 1 && (!atMinSeq || delta.Seq == s.minSeq) {
			return best.view, nil
		}
		c.memory.KeepPages(delta)
		gather(&gathered, share.items, held[i], best)
		if i == 0 || delta.Seq < gathered.Seq {
			gathered.Position = delta.Position
		}
	}
	return s.viewOf(&gathered, atMinSeq)
}

func (s *Session) ask(share share[uint32], held []*cells.Page, atMinSeq bool) *exchange {
	question := &wire.GetPages{MinSeq: s.minSeq, Earliest: atMinSeq, Process: s.client.memory.Process, Names: share.items}
	question.Held = make([]uint64, len(held))
	for i, page := range held {
		if page != nil {
			question.Held[i] = page.Version + 1
		}
	}
	return &exchange{
		partition: share.partition, message: question, first: s.quorum.R, need: s.quorum.R,
		accepts: func(m wire.Message) bool {
			pages, ok := m.(*wire.Pages)
			return ok && pages.Parcel.Delta.Seq >= question.MinSeq
		},
	}
}

func deltaOf(a answer) *cells.Delta { return a.Message.(*wire.Pages).Parcel.Delta }

func bestAnswer(answers []answer, earliest bool) answer {
	bySeq := func(a, b answer) int { return cmp.Compare(deltaOf(a).Seq, deltaOf(b).Seq) }
	if earliest {
		return slices.MinFunc(answers, bySeq)
	}
	return slices.MaxFunc(answers, bySeq)
}

// gather adds the named pages as an answer has them. One that it leaves out is as the asker held it.
func gather(into *cells.Delta, names []uint32, held []*cells.Page, from answer) {
	sent := deltaOf(from)
	next := 0
	for i, name := range names {
		var page *cells.Page
		switch {
		case from.view != nil:
			page = from.view.Page(name)
		case next < len(sent.Names) && sent.Names[next] == name:
			page = sent.Pages[next]
			next++
		case i < len(held):
			page = held[i]
		}
		if page != nil {
			into.Add(name, page)
		}
	}
}

// viewOf can use a later state's page for an earlier position, if the page had its version by then.
func (s *Session) viewOf(gathered *cells.Delta, atMinSeq bool) (*cells.View, error) {
	if atMinSeq {
		gathered.Seq = s.minSeq
	}
	formats := s.client.formats
	present := cells.Delta{Position: gathered.Position}
	for i, name := range gathered.Names {
		if column, index := cells.Split(name); int(index) < formats[column].Pages(gathered.Lens[column]) {
			present.Add(name, gathered.Pages[i])
			s.minSeq = max(s.minSeq, gathered.Pages[i].Version)
		}
	}
	if s.minSeq > present.Seq {
		return nil, ErrMovedOn
	}
	view, fits := cells.NewView(formats).With(&present)
	if !fits {
		return nil, errors.New("the store answered with pages of another job")
	}
	return view, nil
}
