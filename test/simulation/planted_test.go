package simulation

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// searchLimit is how many seeds may pass before a planted bug is caught.
const searchLimit = 300

func TestPlantedBugsAreCaught(t *testing.T) {
	for _, bug := range []struct {
		name   string
		breaks invariant
		plant  func(*scenario)
	}{
		{"a skipped version check", serializable, skipVersionCheck},
		{"a commit that read an aborted write", serializable, judgeAltered(func(u *certifier.Update) {
			u.Reads = slices.DeleteFunc(u.Reads, func(read certifier.Read) bool { return read.Buffered })
		})},
		{"a commit on timeout", onVerdict, commitOnTimeout},
		{"a doubled commit", atMostOnce, commitRepeats},
		{"a snapshot that is acknowledged and lost", durable, wrap(node.Leader, func(env node.Env) node.Env { return forgetful{env} })},
		{"a feed without its writes", durable, alterSent(node.Leader, func(m *wire.Feed) {
			m.Changes.Slots, m.Changes.Values = nil, cells.New(0, m.Changes.Values.Width())
		})},
		{"locks that are never freed", progress, alterSent(node.Leader, func(m *wire.Feed) { m.Flights = wire.Flights{} })},
		{"a lost signal", progress, judgeAltered(func(u *certifier.Update) { u.Signals = u.Signals[:len(u.Signals)/2] })},
		{"a sentry that keeps quiet", noSilence, alterSent(node.Monitor, func(m *wire.Findings) { m.Items = nil })},
	} {
		t.Run(bug.name, func(t *testing.T) {
			for seed := range uint64(searchLimit) {
				if err := runWith(t, seed, bug.plant); errors.Is(err, bug.breaks) && runWith(t, seed, func(*scenario) {}) == nil {
					t.Logf("seed %d: %v", seed, err)
					return
				}
			}
			t.Errorf("none of %d seeds found the invariant %q broken", searchLimit, bug.breaks)
		})
	}
}

func runWith(t *testing.T, seed uint64, plant func(*scenario)) error {
	s, err := newScenario(seed)
	if err != nil {
		t.Fatal(err)
	}
	plant(s)
	_, err = s.run()
	return err
}

func skipVersionCheck(s *scenario) {
	s.config.Judge = func(state *certifier.State, seq uint64, record *certifier.Record) certifier.Verdict {
		defer func(rules certifier.Rules) { state.Rules = rules }(state.Rules)
		state.Rules.SkipReadValidation = state.Rules.SkipReadValidation || record.Kind == certifier.KindTask
		return state.Judge(seq, record)
	}
}

// judgeAltered plants a certifier that misreads each update.
func judgeAltered(alter func(*certifier.Update)) func(*scenario) {
	return func(s *scenario) {
		s.config.Judge = func(state *certifier.State, seq uint64, record *certifier.Record) certifier.Verdict {
			var altered certifier.Record
			_ = altered.Decode(record.Append(nil)) // it decoded once already
			for i := range altered.Updates {
				alter(&altered.Updates[i])
			}
			return state.Judge(seq, &altered)
		}
	}
}

// commitRepeats plants a certifier that applies a task's record each time that it comes.
func commitRepeats(s *scenario) {
	firstAt := map[locks.TaskID]uint64{}
	s.config.Judge = func(state *certifier.State, seq uint64, record *certifier.Record) certifier.Verdict {
		verdict := state.Judge(seq, record)
		if record.Kind == certifier.KindTask && !verdict.Void {
			firstAt[record.Task] = seq
		} else if first := firstAt[record.Task]; record.Kind == certifier.KindTask && first != 0 && first < seq {
			verdict.Void, verdict.Writes = false, writesOf(record)
			for _, write := range verdict.Writes {
				state.Cells.Set(write.Slot, seq, write.Value)
			}
		}
		return verdict
	}
}

func writesOf(record *certifier.Record) (writes []certifier.Write) {
	for _, u := range record.Updates {
		writes = append(writes, u.Writes...)
	}
	return writes
}

func wrap(role node.Role, with func(node.Env) node.Env) func(*scenario) {
	return func(s *scenario) {
		s.config.Wrap = func(env node.Env, self node.Address) node.Env {
			if self.Role == role {
				return with(env)
			}
			return env
		}
	}
}

// commitOnTimeout plants the paper's fault: a worker that hears nothing for a while writes to the store.
func commitOnTimeout(s *scenario) {
	wrap(node.Worker, func(env node.Env) node.Env { return impatient{env, s.plan.Spec} })(s)
}

type impatient struct {
	node.Env
	spec *job.Spec
}

func (e impatient) Append(data []byte, done func(error)) {
	answered := false
	e.Env.Append(data, func(err error) {
		answered = true
		done(err)
	})
	e.After(500*time.Millisecond, func() {
		var record certifier.Record
		if answered || record.Decode(slices.Clone(data)) != nil {
			return
		}
		writes := writesOf(&record)
		feed := wire.Feed{Changes: wire.Changes{Values: cells.New(len(writes), e.spec.Width)}}
		for i, write := range writes {
			feed.Changes.Slots = append(feed.Changes.Slots, write.Slot)
			feed.Changes.Values.Set(uint32(i), record.ReadAt+1, write.Value)
		}
		for server := range uint64(e.spec.Settings.Servers) {
			e.Send(node.Address{Role: node.Replica, ID: server}, wire.Envelope{From: node.Leaders, Message: &feed}.Encode())
		}
	})
}

type forgetful struct{ node.Env }

func (e forgetful) Save(_ string, _ []byte, done func(error)) { e.After(0, func() { done(nil) }) }

// alterSent plants a change in each message of a type that a role sends.
func alterSent[M wire.Message](role node.Role, alter func(M)) func(*scenario) {
	return wrap(role, func(env node.Env) node.Env { return altering[M]{env, alter} })
}

type altering[M wire.Message] struct {
	node.Env
	alter func(M)
}

func (e altering[M]) Send(to node.Address, payload []byte) {
	envelope, _ := wire.Decode(slices.Clone(payload))
	if m, ok := envelope.Message.(M); ok {
		e.alter(m)
		payload = envelope.Encode()
	}
	e.Env.Send(to, payload)
}
