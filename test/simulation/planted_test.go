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
const searchLimit = 600

func TestPlantedBugsAreCaught(t *testing.T) {
	for _, bug := range []struct {
		name   string
		breaks invariant
		plant  func(*scenario)
	}{
		{"a skipped version check", serializable, skipVersionCheck},
		{"a commit that read an aborted write", serializable, judgeAltered(forgetOwnTasksReads)},
		{"an unchecked read of a distant vertex", serializable, forgetDistantReads},
		{"an unchecked read of a shared total", serializable, judgeAltered(forgetTotalReads(false))},
		{"an unchecked coarse read", serializable, judgeAltered(forgetTotalReads(true))},
		{"trust in a task that listed no reads", serializable, judgeAltered(func(r *certifier.Record) { r.UnlistedReads = 0 })},
		{"pages of two states in one read", opaque, mixStates},
		{"a recovery that wipes the aggregators", onVerdict, wipeTotals},
		{"a commit on timeout", onVerdict, commitOnTimeout},
		{"a doubled commit", atMostOnce, commitRepeats},
		{"a snapshot that is acknowledged and lost", durable, wrap(node.Leader, func(env node.Env) node.Env { return forgetful{env} })},
		{"a feed without its writes", durable, alterSent(node.Leader, func(m *wire.Feed) { m.Parcel.Delta = &cells.Delta{Position: m.Parcel.Delta.Position} })},
		{"locks that are never freed", progress, alterSent(node.Leader, func(m *wire.Feed) { m.Tasks = wire.OpenTasks{} })},
		{"a lost signal", progress, judgeAltered(func(r *certifier.Record) { clear(r.Signals) })},
		{"a predicate monitor that keeps quiet", noSilence, alterSent(node.Monitor, func(m *wire.Findings) { m.Items = nil })},
		{"a state within a task that no predicate sees", noSilence, alterSent(node.Leader, func(m *wire.Feed) { m.Shown = m.Shown[max(0, len(m.Shown)-1):] })},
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

// judgeAltered plants a certifier that misreads each record.
func judgeAltered(alter func(*certifier.Record)) func(*scenario) {
	return func(s *scenario) {
		s.config.Judge = func(state *certifier.State, seq uint64, record *certifier.Record) certifier.Verdict {
			altered := copyOf(record)
			alter(altered)
			return state.Judge(seq, altered)
		}
	}
}

// forgetReads replaces some reads of each update by one of its own vertex.
func forgetReads(r *certifier.Record, forgotten func(vertex, cell uint32, earlier certifier.End) bool) {
	for update := range r.Ends {
		from, to := r.Span(update)
		for i := from.Reads; i < to.Reads; i++ {
			if forgotten(r.Vertices[update], r.Reads[i], from) {
				r.Reads[i] = r.Vertices[update]
			}
		}
	}
}

func forgetOwnTasksReads(r *certifier.Record) {
	forgetReads(r, func(_, cell uint32, earlier certifier.End) bool {
		return slices.Contains(r.Writes.Cells[:earlier.Writes], cell)
	})
}

func forgetDistantReads(s *scenario) {
	g := s.plan.Input.Graph
	ids := s.plan.Layout.Vertex
	judgeAltered(func(r *certifier.Record) {
		forgetReads(r, func(vertex, cell uint32, _ certifier.End) bool {
			return int(cell) < len(ids) && !slices.Contains(g.Neighbors(int(ids[vertex])), ids[cell])
		})
	})(s)
}

func forgetTotalReads(coarse bool) func(*certifier.Record) {
	return func(r *certifier.Record) {
		for i, op := range r.TotalOps {
			if op.Step != certifier.Addition && coarse == (op.Step > 0) {
				r.TotalOps[i] = certifier.TotalOp{Key: op.Key, Step: certifier.Addition}
			}
		}
	}
}

// mixStates plants a worker that takes the latest pages, whatever position it reads at.
func mixStates(s *scenario) {
	s.config.Sharing = 0
	wrap(node.Worker, func(env node.Env) node.Env {
		return ageless{altering[*wire.GetPages]{env, func(m *wire.GetPages) {
			m.Earliest = false
			m.Held = nil
		}}}
	})(s)
}

type ageless struct{ node.Env }

func (e ageless) Listen(receive func([]byte)) {
	e.Env.Listen(func(payload []byte) {
		envelope, _ := wire.Decode(payload)
		if m, ok := envelope.Message.(*wire.Pages); ok {
			for _, page := range m.Parcel.Delta.Pages {
				page.Version = 0
			}
			payload = envelope.Encode()
		}
		receive(payload)
	})
}

func overwrite(state *certifier.State, write func(*cells.Draft)) {
	draft := cells.NewDraft(state.Cells)
	write(draft)
	state.Cells = draft.Publish(state.Seq)
}

func wipeTotals(s *scenario) {
	s.config.Judge = func(state *certifier.State, seq uint64, record *certifier.Record) certifier.Verdict {
		verdict := state.Judge(seq, record)
		if record.Kind == certifier.KindRestore {
			overwrite(state, func(draft *cells.Draft) { draft.Set(cells.Aggregates.At(0), nil) })
		}
		return verdict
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
			verdict.Void = false
			overwrite(state, writesOf(record))
		}
		return verdict
	}
}

func writesOf(record *certifier.Record) func(*cells.Draft) {
	return func(draft *cells.Draft) {
		for i, cell := range record.Writes.Cells {
			draft.Set(cell, record.Writes.Value(i))
		}
	}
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
	start, _ := certifier.Restore(s.plan.Objects()[0].Encode()) // the audit restores it too, and tells the error
	wrap(node.Worker, func(env node.Env) node.Env { return impatient{env, s.plan.Spec, start.Cells} })(s)
}

type impatient struct {
	node.Env
	spec  *job.Spec
	start *cells.View
}

func (e impatient) Append(data []byte, done func(error)) {
	answered := false
	e.Env.Append(data, func(err error) {
		answered = true
		done(err)
	})
	e.After(500*time.Millisecond, func() {
		var record certifier.Record
		if answered || record.Decode(data, 0) != nil || record.Kind != certifier.KindTask {
			return
		}
		draft := cells.NewDraft(e.start)
		writesOf(&record)(draft)
		feed := wire.Feed{Parcel: wire.Parcel{Delta: draft.Publish(record.ReadAt + 1).Since(1)}}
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
