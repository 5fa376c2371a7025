package framework

import (
	"fmt"
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// SharedTotals are sums by key, such as the weight of each community. Unlike an [Aggregator]'s,
// they are live: an update sees what every earlier one has added, in this round too, and they
// last for the whole job. Each starts at zero, and whole numbers are exact up to 2⁵³.
//
// Additions never conflict. A read does, with any update that changes what it saw, so
// prefer Coarse where a total changes often. Keys are from 0, and take memory up to the
// greatest in use: vertex IDs suit them.
//
// Keep it in a package variable, and list it in [Traits]. A synchronous program cannot have one.
type SharedTotals struct{ _ byte } // not of size zero, so that each has its own address

// A Call is a running call of a program: the [Vertex] given to Init, a [Scope] or a [Quiet].
type Call interface{ call() topology }

// NewSharedTotals returns a set of totals.
func NewSharedTotals() *SharedTotals { return &SharedTotals{} }

// Add adds to a key's total, in one transaction with the rest of the call. Init may add too.
func (t *SharedTotals) Add(in Call, key int, amount float64) {
	if math.IsNaN(amount) || math.IsInf(amount, 0) {
		panic(program.Misuse(fmt.Sprintf("it added %g to the shared total of key %d", amount, key)))
	}
	in.call().addToTotal(t, key, amount)
}

// Get returns a key's total. The update commits only if the total is still the same.
func (t *SharedTotals) Get(in Call, key int) float64 { return in.call().total(t, key, 0) }

// Coarse returns a key's total, rounded to the nearest multiple of step. The update commits
// as long as the total still rounds to that, so the run is as serial as with Get.
func (t *SharedTotals) Coarse(in Call, key int, step float64) float64 {
	if !(step >= 0) || math.IsInf(step, 0) {
		panic(program.Misuse(fmt.Sprintf("it read a shared total in steps of %g, which must be finite and not negative", step)))
	}
	return in.call().total(t, key, step)
}

// Final returns a key's total at the end of a job.
func (t *SharedTotals) Final(result AnyResult, key int) float64 {
	f := result.finished()
	return f.outcome.Cells.Total(t.cell(f.traits, key))
}

// cell interleaves a program's totals, so that each can grow.
func (t *SharedTotals) cell(traits *Traits, key int) uint32 {
	index := slices.Index(traits.SharedTotals, t)
	count := len(traits.SharedTotals)
	if index < 0 {
		panic(program.Misuse("it used shared totals that its Traits do not list"))
	}
	if key < 0 || key >= cells.MaxLen || key*count+index >= cells.MaxLen {
		panic(program.Misuse(fmt.Sprintf("the key of a shared total is %d, and must be from 0 to %d", key, cells.MaxLen/count-1)))
	}
	return uint32(key*count + index)
}
