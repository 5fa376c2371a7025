package node

import (
	"iter"
	"time"
)

// Fibers lets a node write a many-step exchange as one plain function. A fiber
// runs on the node's thread and gives way only in Await, so runs stay deterministic.
type Fibers struct {
	running map[*Fiber]struct{}
}

// Fiber is one such function's run.
type Fiber struct {
	pause  func(struct{}) bool
	resume func() (struct{}, bool)
	stop   func()
}

// Stopped is the panic that unwinds a fiber whose node has stopped. Code that
// recovers panics on a fiber must throw this one again.
type Stopped struct{}

// Go runs body until it first waits.
func (fs *Fibers) Go(body func(*Fiber)) {
	f := &Fiber{}
	f.resume, f.stop = iter.Pull(func(pause func(struct{}) bool) {
		defer func() {
			delete(fs.running, f)
			if cause := recover(); cause != nil && cause != (Stopped{}) {
				panic(cause)
			}
		}()
		f.pause = pause
		body(f)
	})
	if fs.running == nil {
		fs.running = map[*Fiber]struct{}{}
	}
	fs.running[f] = struct{}{}
	f.resume()
}

// Stop unwinds the waiting fibers, once the node's Env makes no more callbacks.
func (fs *Fibers) Stop() {
	for f := range fs.running {
		f.stop()
	}
}

// Await starts an operation and waits for its first result.
func Await[T any](f *Fiber, start func(done func(T))) T {
	var result T
	var finished, paused bool
	start(func(value T) {
		if !finished {
			result = value
			finished = true
			if paused {
				f.resume()
			}
		}
	})
	paused = !finished
	if paused && !f.pause(struct{}{}) {
		panic(Stopped{})
	}
	return result
}

// Sleep waits for a time. With no delay it lets the node's other work run.
func (f *Fiber) Sleep(env Env, delay time.Duration) {
	Await(f, func(done func(struct{})) { env.After(delay, func() { done(struct{}{}) }) })
}

// Append waits for Env.Append.
func (f *Fiber) Append(env Env, record []byte) error {
	return Await(f, func(done func(error)) { env.Append(record, done) })
}

// Save waits for Env.Save.
func (f *Fiber) Save(env Env, name string, data []byte) error {
	return Await(f, func(done func(error)) { env.Save(name, data, done) })
}

// Load waits for Env.Load.
func (f *Fiber) Load(env Env, name string) (data []byte, err error) {
	err = Await(f, func(done func(error)) {
		env.Load(name, func(loaded []byte, err error) { data = loaded; done(err) })
	})
	return data, err
}

// Record waits for Env.Record.
func (f *Fiber) Record(env Env, seq uint64) (record []byte, err error) {
	err = Await(f, func(done func(error)) {
		env.Record(seq, func(read []byte, err error) { record = read; done(err) })
	})
	return record, err
}

// List waits for Env.List.
func (f *Fiber) List(env Env, prefix string) (names []string, err error) {
	err = Await(f, func(done func(error)) {
		env.List(prefix, func(listed []string, err error) { names = listed; done(err) })
	})
	return names, err
}

// Persist repeats an attempt, with back-off, until it succeeds. It tells report
// each error, so that a stalled job can say what it waits for, and then nil.
func (f *Fiber) Persist(env Env, report func(error), attempt func() error) {
	err := attempt()
	for delay := 25 * time.Millisecond; err != nil; delay = min(2*delay, time.Second) {
		report(err)
		f.Sleep(env, delay)
		if err = attempt(); err == nil {
			report(nil)
		}
	}
}
