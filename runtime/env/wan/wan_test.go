package wan_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wan"
)

// instant is an Env with a virtual clock, in which all takes no time.
type instant struct {
	node.Env
	now    time.Duration
	timers []timer
	sent   []byte
}

type timer struct {
	at   time.Duration
	fire func()
}

func (e *instant) Now() time.Time { return time.Unix(0, 0).Add(e.now) }

func (e *instant) After(delay time.Duration, fire func()) {
	e.timers = append(e.timers, timer{e.now + delay, fire})
}

func (e *instant) Send(_ node.Address, payload []byte)                       { e.sent = append(e.sent, payload...) }
func (e *instant) Append(_ []byte, done func(error))                         { done(nil) }
func (e *instant) Follow(_ uint64, each func(uint64, []byte), _ func(error)) { each(1, nil) }
func (e *instant) Record(_ uint64, done func([]byte, error))                 { done(nil, nil) }
func (e *instant) Pull(_ int, got func([]byte))                              { got(nil) }
func (e *instant) Enqueue(int, []byte)                                       {}
func (e *instant) Save(_ string, _ []byte, done func(error))                 { done(nil) }
func (e *instant) Load(_ string, done func([]byte, error))                   { done(nil, nil) }
func (e *instant) List(_ string, done func([]string, error))                 { done(nil, nil) }

// elapse runs an operation until nothing is left to happen, and returns how long that took.
func (e *instant) elapse(operation func()) time.Duration {
	start := e.now
	for operation(); len(e.timers) > 0; {
		slices.SortStableFunc(e.timers, func(a, b timer) int { return int(a.at - b.at) })
		next := e.timers[0]
		e.timers = e.timers[1:]
		e.now = next.at
		next.fire()
	}
	return e.now - start
}

func in(t *testing.T, name string, region int) (*instant, node.Env) {
	profile, err := wan.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	base := &instant{}
	return base, wan.Wrap(base, profile, at(region), 1)
}

func at(region int) node.Address { return node.Address{Role: node.Replica, ID: uint64(region)} }

func TestAWSChargesEveryCrossing(t *testing.T) {
	const ms = time.Millisecond
	roundTrips := [3][3]time.Duration{{0, 76 * ms, 103 * ms}, {76 * ms, 0, 163 * ms}, {103 * ms, 163 * ms, 0}}
	for from, trips := range roundTrips {
		base, env := in(t, "aws", from)
		for to, trip := range trips {
			if took := base.elapse(func() { env.Send(at(to), nil) }); took != trip/2 {
				t.Errorf("a message from region %d to %d took %s", from, to, took)
			}
		}
		if took := base.elapse(func() { env.Enqueue(0, nil) }); took != trips[0]/2 {
			t.Errorf("a task from region %d took %s to reach the queue", from, took)
		}
		for name, request := range map[string]func(){
			"Append": func() { env.Append(nil, func(error) {}) },
			"Follow": func() { env.Follow(1, func(uint64, []byte) {}, func(error) {}) },
			"Record": func() { env.Record(1, func([]byte, error) {}) },
			"Pull":   func() { env.Pull(from, func([]byte) {}) },
			"Save":   func() { env.Save("", nil, func(error) {}) },
			"Load":   func() { env.Load("", func([]byte, error) {}) },
			"List":   func() { env.List("", func([]string, error) {}) },
		} {
			if took := base.elapse(request); took != trips[0] {
				t.Errorf("%s from region %d took %s, want %s", name, from, took, trips[0])
			}
		}
	}
}

// The paper's lab delay is D × (1 + 0.2 × a gamma sample of shape 0.8).
func TestLabDelaysFollowThePaper(t *testing.T) {
	for _, c := range []struct {
		profile string
		to      int
		least   time.Duration
	}{{"lab50", 1, 50 * time.Millisecond}, {"lab100", 2, 100 * time.Millisecond}, {"lab100", 0, time.Millisecond}} {
		const samples = 20_000
		base, env := in(t, c.profile, 0)
		var sum, squares float64
		for range samples {
			gamma := (float64(base.elapse(func() { env.Send(at(c.to), nil) }))/float64(c.least) - 1) / 0.2
			sum, squares = sum+gamma, squares+gamma*gamma
			if gamma < 0 {
				t.Fatalf("%v: a message beat the least delay", c)
			}
		}
		mean := sum / samples
		if variance := squares/samples - mean*mean; math.Abs(mean-0.8) > 0.03 || math.Abs(variance-0.8) > 0.08 {
			t.Errorf("%v: mean %.3f and variance %.3f, want 0.8 for both", c, mean, variance)
		}
	}
}

func TestJitterKeepsALinkInOrder(t *testing.T) {
	base, env := in(t, "lab50", 0)
	base.elapse(func() {
		for i := range 200 {
			env.Send(at(1), []byte{byte(i)})
		}
	})
	if len(base.sent) != 200 || !slices.IsSorted(base.sent) {
		t.Fatal(base.sent)
	}
}
