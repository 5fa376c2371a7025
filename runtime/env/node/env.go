package node

import (
	"errors"
	"fmt"
	"time"
)

// Role is a kind of node.
type Role uint8

// The roles. Their numbers are sent.
const (
	Leader Role = iota + 1
	Replica
	Worker
	Monitor // a predicate monitor
	Client  // of a store without a graph
)

func (r Role) String() string {
	switch r {
	case Leader:
		return "leader"
	case Replica:
		return "replica"
	case Worker:
		return "worker"
	case Monitor:
		return "monitor"
	case Client:
		return "client"
	}
	return fmt.Sprintf("role%d", uint8(r))
}

// Address names a node within its job.
type Address struct {
	Role Role
	ID   uint64
}

// Leaders is the address that a job's leader and its standbys share.
var Leaders = Address{Role: Leader}

// Region returns where the node is, out of so many regions. Region 0 is home: it
// holds the journal, the objects and the leader.
func (a Address) Region(regions int) int { return int(a.ID % uint64(regions)) }

func (a Address) String() string { return fmt.Sprintf("%s.%d", a.Role, a.ID) }

// ErrTrimmed reports that the journal no longer holds a record. A snapshot covers it.
var ErrTrimmed = errors.New("the journal was trimmed")

// Env is a node's world. No method blocks. Every callback runs later, on the node's
// thread, and owns the bytes that it is given. Bytes that are passed in must not change.
type Env interface {
	Now() time.Time
	After(delay time.Duration, fire func())

	// Send may lose, repeat, delay or reorder a message.
	Send(to Address, payload []byte)
	// Listen sets the receiver of the node's messages.
	Listen(receive func(payload []byte))

	// Append adds a record to the journal. After an error it may be there or not.
	Append(record []byte, done func(error))
	// Follow gives every record from a sequence number on, in order, until it fails.
	Follow(from uint64, each func(seq uint64, record []byte), failed func(error))
	// Record reads one record that the journal holds.
	Record(seq uint64, done func(record []byte, err error))
	// Trim may drop the records up to a sequence number.
	Trim(through uint64)

	// Enqueue offers a task to the workers of a region. The queue may lose it.
	Enqueue(region int, task []byte)
	// Pull waits for one task.
	Pull(region int, got func(task []byte))

	Save(name string, data []byte, done func(error))
	Load(name string, done func(data []byte, err error))
	// List gives the names of the objects with a prefix, sorted.
	List(prefix string, done func(names []string, err error))
	// Delete may remove an object.
	Delete(name string)
}

// Every calls tick again and again. Ticks never bunch up after a pause, so a
// node that counts them does not take its own freeze for another's silence.
func Every(env Env, interval time.Duration, tick func()) {
	env.After(interval, func() {
		tick()
		Every(env, interval, tick)
	})
}
