package store_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/anishathalye/porcupine"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

const histories = 40

// access is a GET that returned a value, or a PUT of one. No two PUTs have the same.
type access struct {
	put   bool
	value string
}

var register = porcupine.Model{
	Init: func() any { return "" },
	Step: func(state, input, _ any) (bool, any) {
		a := input.(access)
		return a.put || a.value == state, a.value
	},
}

// record has five clients use one key, while messages are delayed, reordered, lost and repeated.
func record(t *testing.T, quorum string, seed uint64) (history []porcupine.Operation) {
	n := newNetwork(t, quorum, 0, seed)
	n.jitter = 60 * time.Millisecond
	n.loss = 0.02
	var bodies []func(*node.Fiber)
	for id := range 5 {
		c := n.client(uint64(id))
		bodies = append(bodies, func(f *node.Fiber) {
			for i := range 30 {
				n.sleep(f, time.Microsecond)
				op := porcupine.Operation{ClientId: id, Call: int64(n.now)}
				a := access{put: n.random.IntN(4) == 0}
				var err error
				if a.put {
					a.value = fmt.Sprint(id, ".", i)
					err = put(f, c, "key", a.value)
				} else {
					a.value, err = get(f, c, "key")
				}
				op.Input, op.Return = a, int64(n.now)
				if err != nil {
					op.Return = math.MaxInt64 // a PUT that failed may take effect at any time
				}
				if err == nil || a.put {
					history = append(history, op)
				}
			}
		})
	}
	n.run(bodies...)
	return history
}

// regular reports whether each GET returned the value of a PUT that had begun, and
// that no other PUT wholly between the two had replaced.
func regular(history []porcupine.Operation) bool {
	puts := map[string]porcupine.Operation{"": {Call: -1, Return: -1}}
	for _, op := range history {
		if a := op.Input.(access); a.put {
			puts[a.value] = op
		}
	}
	return !slices.ContainsFunc(history, func(read porcupine.Operation) bool {
		written, known := puts[read.Input.(access).value]
		return !known || written.Call > read.Return || slices.ContainsFunc(history, func(later porcupine.Operation) bool {
			return later.Input.(access).put && written.Return < later.Call && later.Return < read.Call
		})
	})
}

func TestEachSettingGivesItsConsistency(t *testing.T) {
	for _, test := range []struct {
		quorum                string
		linearizable, regular bool
	}{
		{"N3R2W2", true, true},
		{"N5R3W3", true, true},
		{"N3R1W3", false, true},
		{"N5R1W5", false, true},
		{"N3R1W1", false, false},
	} {
		t.Run(test.quorum, func(t *testing.T) {
			var nonlinear, irregular []uint64
			for seed := range uint64(histories) {
				history := record(t, test.quorum, seed)
				if len(history) < 140 {
					t.Fatalf("seed %d: only %d operations ended", seed, len(history))
				}
				if !porcupine.CheckOperations(register, history) {
					nonlinear = append(nonlinear, seed)
				}
				if !regular(history) {
					irregular = append(irregular, seed)
				}
			}
			t.Logf("of %d histories, %d are not linearizable and %d not regular", histories, len(nonlinear), len(irregular))
			if (nonlinear == nil) != test.linearizable || (irregular == nil) != test.regular {
				t.Errorf("seeds that are not linearizable: %v; not regular: %v", nonlinear, irregular)
			}
		})
	}
}
