package simulator

import (
	"math"
	"math/rand/v2"
	"time"
)

// Fault is a kind of thing that goes wrong.
type Fault int

// The faults.
const (
	// These strike a message, a request to NATS, a task or a record that is followed.
	Delay Fault = iota // it holds up the sender's later messages too
	Loss
	Duplication
	Reordering
	FailureBefore // a request fails, and has no effect
	FailureAfter  // a request fails, and has its effect
	LostTask
	BrokenFollow
	SlowFollow

	// These are incidents. Their chances come with each task, each record and each second.
	Crash     // of one node, which restarts later
	Blackout  // a crash of all nodes at once, and the loss of the queue
	Freeze    // of one node, which wakes late
	Partition // of the nodes in two

	// Skew strikes a node as it starts: its clock is off, and its timers run fast or slow.
	Skew
	// Overtaken has no chance of its own. It is a leader's finding that the journal was trimmed past it.
	Overtaken

	kindsOfFault
)

func (f Fault) String() string {
	return [kindsOfFault]string{
		"delay", "loss", "duplication", "reordering", "failure before effect", "failure after effect", "lost task",
		"broken follow", "slow follow", "crash", "blackout", "freeze", "partition", "skew", "overtaken by trimming",
	}[f]
}

// Tally counts how often each fault struck.
type Tally [kindsOfFault]int

// Faults says what goes wrong, and for how long. Then every node is back and the network is quiet.
type Faults struct {
	For     time.Duration
	Chances [kindsOfFault]float64
}

// RandomFaults draws a mix. Each leaves about half the faults out, since a fault
// that is always there can keep a run from the states in which another does harm.
func RandomFaults(random *rand.Rand) Faults {
	faults := Faults{For: between(random, time.Second, 30*time.Second)}
	most := [kindsOfFault]float64{
		Delay: 0.1, Loss: 0.2, Duplication: 0.3, Reordering: 0.3, FailureBefore: 0.2, FailureAfter: 0.2, LostTask: 0.1,
		BrokenFollow: 0.2, SlowFollow: 0.1, Crash: 0.2, Blackout: 0.04, Freeze: 0.2, Partition: 0.1, Skew: 1,
	}
	for fault, chance := range most {
		if random.IntN(2) == 0 {
			faults.Chances[fault] = chance * math.Pow(20, -random.Float64())
		}
	}
	return faults
}

// between draws a time whose logarithm is uniform, so that every scale has its turn.
func between(random *rand.Rand, least, most time.Duration) time.Duration {
	return time.Duration(float64(least) * math.Pow(float64(most)/float64(least), random.Float64()))
}

func (w *world) strikes(fault Fault) bool {
	chance := w.Faults.Chances[fault]
	if !w.weather.stormy || chance == 0 || w.random.Float64() >= chance {
		return false
	}
	w.outcome.Faults[fault]++
	return true
}

func (w *world) upTo(most time.Duration) time.Duration {
	return time.Duration(w.random.Int64N(int64(most)))
}

// spell draws how late a message is: mostly a few hops, and at times longer than a lease.
func (w *world) spell() time.Duration {
	if w.random.IntN(16) == 0 {
		return w.outage()
	}
	return between(w.random, w.Latency, 100*w.Latency)
}

// outage draws how long an incident lasts.
func (w *world) outage() time.Duration {
	if w.random.IntN(2) == 0 {
		return between(w.random, w.Latency, time.Second)
	}
	return time.Second + w.upTo(6*time.Second)
}

func (w *world) drawClock() (skew time.Duration, pace float64) {
	if !w.strikes(Skew) {
		return 0, 1
	}
	skew = between(w.random, time.Millisecond, time.Hour)
	return w.upTo(2*skew) - skew, math.Pow(4, 2*w.random.Float64()-1)
}
