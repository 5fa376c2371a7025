package simulation

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/sanguine-graph/sanguine/framework"
)

// signing gives each vertex a sum over its edges, and signs each edge with its ends' names. So its
// check fails for any edge, weight, ID or edge cell that an update saw otherwise than the result has it.
type signing struct {
	synchronous, runsOn bool
	startsOver          bool // at every new vertex
}

type signed struct {
	Sum  float64
	Self int // its ID, which is written as its name
	Name string
}

var signatures = framework.NewEdgeData[int64]()

const refusedWeight = 13

func (p signing) Traits() framework.Traits {
	return framework.Traits{Synchronous: p.synchronous, RunsOn: p.runsOn, EdgeData: signatures}
}

func (signing) Init(v framework.Vertex) signed { return signed{Self: v.ID(), Name: v.Name()} }

func hashOf(name string) (hash int64) {
	for _, c := range name {
		hash = 31*hash + int64(c)
	}
	return hash % 1000
}

func signatureOf(from, to string, directed bool) int64 {
	if !directed && from > to {
		return signatureOf(to, from, directed)
	}
	return 1 + 1000*hashOf(from) + hashOf(to)
}

func (signing) Update(v *framework.Scope[signed]) error {
	own := v.Value()
	own.Sum, _ = v.SelfLoop()
	for n := range v.In() {
		own.Sum += n.Edge().Weight() * float64(hashOf(n.Name()))
	}
	for n := range v.Out() {
		signature := signatureOf(v.Name(), n.Name(), v.Directed())
		if had := signatures.Get(n.Edge()); had != 0 && had != signature {
			return errors.New("an edge has the data of another")
		}
		if v.Directed() || v.ID() < n.ID() {
			signatures.Set(n.Edge(), signature)
		}
	}
	named, _ := v.Named(own.Name)
	if !slices.IsSorted(v.AdjacentIDs()) || named.ID() != v.ID() || v.At(v.ID()).Name() != own.Name {
		return errors.New("its neighbours are out of order, or its name or ID leads elsewhere")
	}
	v.Set(own)
	return nil
}

func (p signing) Changed(v *framework.Scope[signed], change framework.Change[signed]) error {
	for _, edge := range slices.Concat(change.Added, change.Reweighted) {
		if edge.Weight == refusedWeight {
			return errors.New("that weight is unlucky")
		}
	}
	own := v.Value()
	switch {
	case change.New && p.startsOver:
		return framework.ErrStartOver
	case change.Renumbered && own.Self != change.FormerID:
		return errors.New("it was told of another former ID")
	case change.Renumbered:
		own.Self = v.ID()
		v.Set(own)
		v.SignalNeighbors() // one of them may now be the end that signs an edge
	}
	v.Signal()
	return nil
}

func (signing) FormatNames(value signed, name func(int) string) string {
	return name(value.Self) + " " + strconv.FormatFloat(value.Sum, 'g', -1, 64)
}

func (p signing) Format(r *framework.Result[signed], value signed) string {
	return p.FormatNames(value, r.Graph.Name)
}

func (signing) Check(r *framework.Result[signed]) error {
	g := r.Graph
	for v, value := range r.Values {
		want := signed{Self: v, Name: g.Name(v)}
		want.Sum, _ = g.SelfLoop(v)
		for i, far := range g.In(v) {
			weight := 1.0
			if g.Weighted() {
				weight = g.InWeights(v)[i]
			}
			want.Sum += weight * float64(hashOf(g.Name(int(far))))
			if got, _ := signatures.Final(r, int(far), v); got != signatureOf(g.Name(int(far)), want.Name, g.Directed()) {
				return fmt.Errorf("the edge from %q to %q has the data %d", g.Name(int(far)), want.Name, got)
			}
		}
		if value != want {
			return fmt.Errorf("vertex %q is %+v, and should be %+v", want.Name, value, want)
		}
	}
	return nil
}

// mending is a colouring that looks again at the ends of new edges, and at the vertex of its glitch.
type mending struct {
	colouring
	glitch *glitch // or nil
}

func (p mending) Update(v *framework.Scope[int32]) error {
	v.Set(leastFree(v, v.NumVertices()))
	if p.glitch.strikes(v.ID(), v.Round()) {
		v.Set(-1)
	}
	return nil
}

func (p mending) Changed(v *framework.Scope[int32], change framework.Change[int32]) error {
	if len(change.Added) > 0 {
		v.Signal()
	}
	if p.glitch != nil {
		v.At(p.glitch.vertex).Signal()
	}
	return nil
}
