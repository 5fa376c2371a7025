package simulator

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

// storingHops is how long a synced write takes, in hops.
const storingHops = 4

var errNoAnswer = errors.New("the server did not answer")

// storage is what NATS keeps: it loses nothing that it has taken. It implements archive.Source.
type storage struct {
	objects   map[string][]byte
	records   [][]byte
	trimmed   uint64
	followers []*follower // that have had every record
}

// List implements archive.Source.
func (s *storage) List(_ context.Context, prefix string) (names []string, _ error) {
	for name := range s.objects {
		if strings.HasPrefix(name, prefix) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names, nil
}

// Load implements archive.Source.
func (s *storage) Load(_ context.Context, name string) ([]byte, error) {
	data, found := s.objects[name]
	if !found {
		return nil, fmt.Errorf("there is no object %s", name)
	}
	return bytes.Clone(data), nil
}

// Follow implements archive.Source. It fails where a real journal would wait for more.
func (s *storage) Follow(_ context.Context, from uint64, each func(uint64, []byte) bool) error {
	if from <= s.trimmed {
		return node.ErrTrimmed
	}
	for seq := from; seq <= uint64(len(s.records)); seq++ {
		if !each(seq, bytes.Clone(s.records[seq-1])) {
			return nil
		}
	}
	return fmt.Errorf("it ends at record %d", len(s.records))
}

// Record implements archive.Source.
func (s *storage) Record(ctx context.Context, seq uint64) (record []byte, err error) {
	err = s.Follow(ctx, seq, func(_ uint64, data []byte) bool {
		record = data
		return false
	})
	return record, err
}

// End implements archive.Source.
func (s *storage) End(context.Context) (uint64, error) { return uint64(len(s.records)), nil }

func (p *process) cutOff() bool { return p.seat.apart && !p.world.weather.bothReachStorage }

// request has the server do some work, which outlives a crash of the caller, and answers.
func (p *process) request(hops int, work func() error, done func(error)) {
	w := p.world
	fail := func() { w.clock.after(w.spell(), p, func() { done(errNoAnswer) }) }
	arrival := w.hop() + time.Duration(hops)*w.Latency
	switch {
	case p.cutOff() || w.strikes(FailureBefore):
		fail()
	case w.strikes(FailureAfter): // the work may even come after the error
		w.clock.after(arrival+w.spell(), nil, func() { _ = work() })
		fail()
	default:
		w.clock.after(arrival, nil, func() {
			err := work()
			w.clock.after(w.hop(), p, func() { done(err) })
		})
	}
}

// try is a request whose outcome nobody hears.
func (p *process) try(work func()) {
	p.request(0, func() error { work(); return nil }, func(error) {})
}

// Save implements node.Env.
func (p *process) Save(name string, data []byte, done func(error)) {
	p.world.trace.addBytes(data)
	p.request(storingHops, func() error {
		p.world.storage.objects[name] = data
		return nil
	}, done)
}

// Load implements node.Env.
func (p *process) Load(name string, done func([]byte, error)) {
	fetch(p, func() ([]byte, error) { return p.world.storage.Load(context.Background(), name) }, done)
}

// List implements node.Env.
func (p *process) List(prefix string, done func([]string, error)) {
	fetch(p, func() ([]string, error) { return p.world.storage.List(context.Background(), prefix) }, done)
}

func fetch[T any](p *process, read func() ([]T, error), done func([]T, error)) {
	var result []T
	p.request(0, func() (err error) {
		result, err = read()
		return err
	}, func(err error) {
		if err != nil {
			result = nil
		}
		done(result, err)
	})
}

// Delete implements node.Env.
func (p *process) Delete(name string) { p.try(func() { delete(p.world.storage.objects, name) }) }
