package framework_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
)

var branchFunds = framework.NewSharedTotals()

const branches, deposit = 3, 1000

// bank has each account pay a third of its money to any other, and keeps each branch's funds in a shared total.
var bank = sketch[int]{
	traits: framework.Traits{Rounds: 2, SharedTotals: []*framework.SharedTotals{branchFunds}},
	init: func(v framework.Vertex) int {
		branchFunds.Add(v, v.ID()%branches, deposit)
		return deposit
	},
	update: func(v *framework.Scope[int]) {
		credit := func(account framework.Ref[int], amount int) {
			account.Set(account.Value() + amount)
			branchFunds.Add(v, account.ID()%branches, float64(amount))
		}
		amount := v.Value() / 3
		credit(v.At(v.ID()), -amount)
		credit(v.At(v.Rand().IntN(v.NumVertices())), amount)
		v.Signal()
	},
}

func TestABankKeepsItsSumAcrossRegions(t *testing.T) {
	t.Parallel()
	const accounts = 200
	r := replayed(t, randomGraph(t, accounts, 0.005), bank, framework.WithWAN("aws"), framework.WithBatch(10))
	if r.Stats.Aborted == 0 || slices.Max(r.Values) == deposit {
		t.Fatal("no transfer clashed, or none was made, so the test shows nothing")
	}
	var funds [branches]int
	for account, balance := range r.Values {
		funds[account%branches] += balance
	}
	sum := 0
	for branch, held := range funds {
		sum += held
		if total := branchFunds.Final(r, branch); total != float64(held) {
			t.Errorf("branch %d holds %d, and its total is %g", branch, held, total)
		}
	}
	if sum != accounts*deposit {
		t.Errorf("the bank holds %d, want %d", sum, accounts*deposit)
	}
}

// phased is a program that does nothing but between its phases.
type phased struct {
	idle
	next func(*framework.Quiet[int]) error
}

func (p phased) NextPhase(job *framework.Quiet[int]) error { return p.next(job) }

type mistypedPhaser struct{ idle }

func (mistypedPhaser) NextPhase(*framework.Quiet[int]) bool { return false }

func TestMisuseOfAnyVertexGetsAReason(t *testing.T) {
	t.Parallel()
	failsWith(t, sketch[int]{update: func(v *framework.Scope[int]) { v.At(3) }}, "it asked for vertex 3, and the graph's IDs are from 0 to 2")
	failsWith(t, sketch[int]{update: func(v *framework.Scope[int]) { v.At(-1) }}, "it asked for vertex -1")
	for _, use := range []func(framework.Ref[int]){
		func(r framework.Ref[int]) { r.Value() },
		func(r framework.Ref[int]) { r.Set(1) },
		func(r framework.Ref[int]) { r.Signal() },
		func(r framework.Ref[int]) { r.Degree() },
	} {
		failsWith(t, sketch[int]{update: func(v *framework.Scope[int]) {
			stranger, _ := v.Named("zed")
			use(stranger)
		}}, "it used a vertex that Named did not find")
	}
	failsWith(t, sketch[int]{update: func(v *framework.Scope[int]) {
		stranger, _ := v.Named("zed")
		v.HasEdgeTo(stranger.Vertex)
	}}, "it used a vertex that Named did not find")
	synchronous := sketch[int]{traits: framework.Traits{Synchronous: true}, update: func(v *framework.Scope[int]) { v.At(0).Set(1) }}
	failsWith(t, synchronous, "cannot write to another vertex")
}

func TestMisuseOfSharedTotalsGetsAReason(t *testing.T) {
	t.Parallel()
	type scope = *framework.Scope[int]
	for reason, update := range map[string]func(scope){
		"the key of a shared total is -1":            func(v scope) { branchFunds.Get(v, -1) },
		"the key of a shared total is 1099511627776": func(v scope) { branchFunds.Add(v, 1<<40, 1) },
		"it added NaN to the shared total of key 2":  func(v scope) { branchFunds.Add(v, 2, math.NaN()) },
		"in steps of -1":                             func(v scope) { branchFunds.Coarse(v, 0, -1) },
		"in steps of NaN":                            func(v scope) { branchFunds.Coarse(v, 0, math.NaN()) },
		"its Traits do not list":                     func(v scope) { framework.NewSharedTotals().Get(v, 0) },
	} {
		failsWith(t, sketch[int]{traits: bank.traits, update: update}, reason)
	}
	failsWith(t, sketch[int]{traits: bank.traits, init: func(v framework.Vertex) int { return int(branchFunds.Get(v, 0)) }}, "cannot be read before the job starts")
	synchronous := bank
	synchronous.traits.Synchronous = true
	failsWith(t, synchronous, "synchronous")
}

func TestMisuseOfPhasesGetsAReason(t *testing.T) {
	t.Parallel()
	type quiet = *framework.Quiet[int]
	failsWith(t, phased{next: func(quiet) error { return errors.New("too soon") }}, "the end of phase 0: too soon")
	failsWith(t, phased{next: func(job quiet) error {
		job.At(9).Signal()
		return nil
	}}, "the end of phase 0: it asked for vertex 9")
	failsWith(t, phased{next: func(job quiet) error {
		job.SignalAll()
		return nil
	}}, "did not converge within the limit of 5 rounds", framework.WithMaxRounds(5))
	failsWith(t, mistypedPhaser{}, "the method NextPhase")
}
