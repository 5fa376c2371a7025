package simulation

import (
	"fmt"
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

// colouring takes the least colour that no neighbour has. Zero is no colour.
type colouring struct{}

func (colouring) Init(framework.Vertex) int32 { return 0 }

func (colouring) Update(v *framework.Scope[int32]) error {
	v.Set(leastFree(v, v.NumVertices()))
	return nil
}

// leastFree heeds the neighbours whose ID is below a bound.
func leastFree(v *framework.Scope[int32], below int) int32 {
	var used []int32
	for n, colour := range v.Neighbors() {
		if n.ID() < below {
			used = append(used, colour)
		}
	}
	colour := int32(1)
	for slices.Contains(used, colour) {
		colour++
	}
	return colour
}

func (colouring) Check(r *framework.Result[int32]) error {
	for e := range r.Graph.Edges() {
		if r.Values[e.From] == r.Values[e.To] {
			return fmt.Errorf("neighbours %d and %d share a colour", e.From, e.To)
		}
	}
	if v := slices.Index(r.Values, 0); v >= 0 {
		return fmt.Errorf("vertex %d has no colour", v)
	}
	return nil
}

// recolouring gives way to lower IDs, so it settles from any start and after any stale read.
type recolouring struct{ colouring }

func (recolouring) Traits() framework.Traits { return framework.Traits{SelfStabilizing: true} }

func (recolouring) Update(v *framework.Scope[int32]) error {
	if colour := leastFree(v, v.ID()); colour != v.Value() {
		v.Set(colour)
		v.SignalNeighbors()
	}
	return nil
}

// neighbourSum is not idempotent: a lost, doubled or stale update changes its result.
type neighbourSum struct {
	rounds      int
	synchronous bool
	glitch      *glitch // or nil
	aggregates  bool    // each round's total goes into the next
	spills      bool    // an update adds to its first neighbour too
}

type tally struct {
	Sum, Updates uint32
	Spoilt       bool
}

// Int is the value as predicates see it.
func (t tally) Int() int64 {
	if t.Spoilt {
		return -1
	}
	return int64(t.Sum)
}

func (p neighbourSum) Traits() framework.Traits {
	traits := framework.Traits{Rounds: p.rounds, Synchronous: p.synchronous}
	if p.aggregates {
		traits.Aggregators = []framework.AnyAggregator{stencilTotal}
	}
	return traits
}

func (neighbourSum) Init(v framework.Vertex) tally { return tally{Sum: v.Rand().Uint32()} }

func (p neighbourSum) Update(v *framework.Scope[tally]) error {
	own := v.Value()
	spills := p.spills
	for n, other := range v.Neighbors() {
		own.Sum += other.Sum
		if spills {
			n.Set(tally{Sum: other.Sum + 1, Updates: other.Updates}) // which hides a spoilt value, perhaps within its own task
			spills = false
		}
	}
	if p.aggregates {
		own.Sum += stencilTotal.Total(v)
		stencilTotal.Add(v, own.Sum)
	}
	own.Updates++
	own.Spoilt = p.glitch.strikes(v.ID(), v.Round())
	v.Set(own)
	v.Signal()
	return nil
}

func (p neighbourSum) Check(r *framework.Result[tally]) error {
	if v := slices.IndexFunc(r.Values, func(t tally) bool { return int(t.Updates) != p.rounds }); v >= 0 {
		return fmt.Errorf("vertex %d was updated %d times in %d rounds", v, r.Values[v].Updates, p.rounds)
	}
	return nil
}

// distances spreads from every eighth vertex by signals, the nearer first.
type distances struct{ runsOn, synchronous bool }

func (p distances) Traits() framework.Traits {
	return framework.Traits{RunsOn: p.runsOn, Synchronous: p.synchronous}
}

const unreached = math.MaxInt16

func (distances) Init(framework.Vertex) int32    { return unreached }
func (distances) Starts(v framework.Vertex) bool { return v.ID()%8 == 0 }

func length(a, b int) int32 { return int32(1 + (a+b)%3) }

func (p distances) Update(v *framework.Scope[int32]) error {
	best := v.Value()
	if p.Starts(v.Vertex) {
		best = 0
	}
	for n, distance := range v.In() {
		best = min(best, distance+length(n.ID(), v.ID()))
	}
	if best < v.Value() {
		v.Set(best)
		for n := range v.Out() {
			n.SignalAt(2 - int(best)/2)
		}
	}
	return nil
}

func (distances) Check(r *framework.Result[int32]) error {
	want := slices.Repeat([]int32{unreached}, len(r.Values))
	for changed := true; changed; {
		changed = false
		for v := range want {
			if v%8 == 0 {
				want[v] = 0
			}
			for _, to := range r.Graph.Out(v) {
				if through := want[v] + length(v, int(to)); through < want[to] {
					want[to] = through
					changed = true
				}
			}
		}
	}
	return sameValues(r.Values, want)
}

func sameValues[V comparable](got, want []V) error {
	for v := range want {
		if got[v] != want[v] {
			return fmt.Errorf("vertex %d is %v, and a plain loop gives %v", v, got[v], want[v])
		}
	}
	return nil
}

// stencil is synchronous, and folds each round's total into the next.
type stencil struct{ rounds int }

var stencilTotal = framework.Sum[uint32]()

func (stencil) Traits() framework.Traits {
	return framework.Traits{Synchronous: true, Aggregators: []framework.AnyAggregator{stencilTotal}}
}

func (stencil) Init(v framework.Vertex) uint32    { return uint32(v.ID()) }
func (p stencil) Stop(ended framework.Round) bool { return ended.Number+1 == p.rounds }

func (stencil) Update(v *framework.Scope[uint32]) error {
	next := 3*v.Value() + stencilTotal.Total(v)
	for _, other := range v.Neighbors() {
		next += other
	}
	v.Set(next)
	v.Signal()
	stencilTotal.Add(v, next)
	return nil
}

func (p stencil) Check(r *framework.Result[uint32]) error {
	want := make([]uint32, len(r.Values))
	total := uint32(0)
	for v := range want {
		want[v] = uint32(v)
	}
	for range p.rounds {
		last := slices.Clone(want)
		lastTotal := total
		total = 0
		for v := range want {
			want[v] = 3*last[v] + lastTotal
			for _, n := range r.Graph.Neighbors(v) {
				want[v] += last[n]
			}
			total += want[v]
		}
	}
	if got := stencilTotal.Total(r); got != total {
		return fmt.Errorf("the last total is %d, and a plain loop gives %d", got, total)
	}
	return sameValues(r.Values, want)
}

// histogram adds far more to its aggregator than a round may keep unmerged.
type histogram struct{}

type bins [1 << 15]int64

var counted = framework.NewAggregator(nil, func(a, b []bins) []bins {
	for i := range a[0] {
		a[0][i] += b[0][i]
	}
	return a
})

func (histogram) Traits() framework.Traits {
	return framework.Traits{Aggregators: []framework.AnyAggregator{counted}}
}

func (histogram) Init(framework.Vertex) bool { return false }

func (histogram) Update(v *framework.Scope[bool]) error {
	added := make([]bins, 1)
	added[0][v.ID()] = 1
	counted.Add(v, added)
	return nil
}

func (histogram) Check(r *framework.Result[bool]) error {
	return sameValues(counted.Total(r)[0][:len(r.Values)], slices.Repeat([]int64{1}, len(r.Values)))
}

// transfers pays neighbours, and books each payment on its edge. If strict, an update
// fails on books that do not balance, which only an update that aborts may see.
type transfers struct {
	rounds int
	strict bool
}

// paid is what an edge's end with the lower ID has paid the other.
var paid = framework.NewEdgeData[int32]()

func (p transfers) Traits() framework.Traits {
	return framework.Traits{Rounds: p.rounds, EdgeData: paid}
}

func (transfers) Init(framework.Vertex) int32 { return 0 }

func sign(from, to int) int32 {
	if from < to {
		return 1
	}
	return -1
}

func (p transfers) Update(v *framework.Scope[int32]) error {
	books := v.Value()
	for n, balance := range v.Neighbors() {
		booked := paid.Get(n.Edge())
		way := sign(v.ID(), n.ID())
		books += way * booked
		if amount := v.Rand().Int32N(20) - 10; amount > 0 {
			v.Set(v.Value() - amount)
			n.Set(balance + amount)
			paid.Set(n.Edge(), booked+way*amount)
		}
	}
	if p.strict && books != 0 {
		return fmt.Errorf("its books are out by %d", books)
	}
	v.Signal()
	return nil
}

func (transfers) Check(r *framework.Result[int32]) error {
	want := make([]int32, len(r.Values))
	for e := range r.Graph.Edges() {
		booked, _ := paid.Final(r, e.From, e.To)
		want[min(e.From, e.To)] -= booked
		want[max(e.From, e.To)] += booked
	}
	return sameValues(r.Values, want)
}

// calming conflicts in its first round. Then ever fewer vertices run, far apart, so that an adaptive job can leave its quorums.
type calming struct{}

func (calming) Traits() framework.Traits     { return framework.Traits{Rounds: 40} }
func (calming) Init(framework.Vertex) uint32 { return 0 }

func (calming) Update(v *framework.Scope[uint32]) error {
	sum := uint32(1)
	least := true
	for n, other := range v.Neighbors() {
		sum += other
		least = least && n.ID() > v.ID()
	}
	v.Set(sum)
	if least {
		v.Signal()
	}
	return nil
}
