package wan

import (
	"math/rand/v2"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

const home = 0

// Wrap returns env as the node at self would find it across the profile's network.
func Wrap(env node.Env, profile Profile, self node.Address, seed uint64) node.Env {
	e := &emulator{Env: env}
	random := rand.New(rand.NewPCG(seed, self.ID<<8|uint64(self.Role)))
	region := self.Region(Regions)
	between := func(from, to int) *link {
		return &link{env: env, delay: func() time.Duration { return profile.sample(random, from, to) }}
	}
	for to := range e.to {
		e.to[to] = between(region, to)
	}
	e.back = between(home, region)
	return e
}

type emulator struct {
	node.Env
	to   [Regions]*link
	back *link // from home
}

// link keeps its messages in order, as a TCP connection does.
type link struct {
	env     node.Env
	delay   func() time.Duration
	last    time.Time
	carried []func()
}

func (l *link) carry(deliver func()) {
	now := l.env.Now()
	delay := l.delay()
	if delay == 0 {
		deliver()
		return
	}
	if due := now.Add(delay); due.After(l.last) {
		l.last = due
	}
	l.carried = append(l.carried, deliver)
	l.env.After(l.last.Sub(now), func() {
		next := l.carried[0]
		l.carried[0] = nil
		l.carried = l.carried[1:]
		next()
	})
}

func returning[T any](l *link, done func(T)) func(T) {
	return func(result T) { l.carry(func() { done(result) }) }
}

func returningBoth[A, B any](l *link, done func(A, B)) func(A, B) {
	return func(a A, b B) { l.carry(func() { done(a, b) }) }
}

func (e *emulator) Send(to node.Address, payload []byte) {
	e.to[to.Region(Regions)].carry(func() { e.Env.Send(to, payload) })
}

func (e *emulator) Append(record []byte, done func(error)) {
	e.to[home].carry(func() { e.Env.Append(record, returning(e.back, done)) })
}

func (e *emulator) Follow(from uint64, each func(uint64, []byte), failed func(error)) {
	e.to[home].carry(func() { e.Env.Follow(from, returningBoth(e.back, each), returning(e.back, failed)) })
}

func (e *emulator) Record(seq uint64, done func([]byte, error)) {
	e.to[home].carry(func() { e.Env.Record(seq, returningBoth(e.back, done)) })
}

func (e *emulator) Trim(through uint64) { e.to[home].carry(func() { e.Env.Trim(through) }) }

func (e *emulator) Enqueue(region int, task []byte) {
	e.to[home].carry(func() { e.Env.Enqueue(region, task) })
}

func (e *emulator) Pull(region int, got func([]byte)) {
	e.to[home].carry(func() { e.Env.Pull(region, returning(e.back, got)) })
}

func (e *emulator) Save(name string, data []byte, done func(error)) {
	e.to[home].carry(func() { e.Env.Save(name, data, returning(e.back, done)) })
}

func (e *emulator) Load(name string, done func([]byte, error)) {
	e.to[home].carry(func() { e.Env.Load(name, returningBoth(e.back, done)) })
}

func (e *emulator) List(prefix string, done func([]string, error)) {
	e.to[home].carry(func() { e.Env.List(prefix, returningBoth(e.back, done)) })
}

func (e *emulator) Delete(name string) { e.to[home].carry(func() { e.Env.Delete(name) }) }
