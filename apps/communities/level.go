package communities

import "github.com/sanguine-graph/sanguine/framework"

// The phases of a level.
const (
	moving = iota
	refining
)

// rounding is the share of a vertex's strength below which a gain may be an error of
// arithmetic. To move for less could go on for ever.
const rounding = 1e-10

// A move wakes a neighbour by chance: for certain if their edge has 1/wakeShare of its strength or more.
// So a hub is visited again when about that share of its edges has changed, and not for each one.
const wakeShare = 16

// The strength of each community, and of each part.
var communityStrength, partStrength = framework.NewSharedTotals(), framework.NewSharedTotals()

// A member is a vertex of some level.
type member struct {
	Community int32
	Part      int32   // of the community; it is connected
	Strength  float64 // the weight of the edges at all the input's vertices that it stands for
}

// level moves vertices between communities, and then refines those into parts.
// Its updates are serializable, so every move raises the modularity, and the moves end.
type level struct {
	Resolution float64 `param:"resolution"`
	Total      float64 `param:"total"` // of all strengths

	strengths   []float64
	communities []int // or nil, to refine the whole graph as one community and move nothing
}

// Traits makes the signals Leiden's queue of vertices to visit.
func (level) Traits() framework.Traits {
	return framework.Traits{RunsOn: true, SharedTotals: []*framework.SharedTotals{communityStrength, partStrength}}
}

func (l level) Init(v framework.Vertex) member {
	m := member{Part: int32(v.ID()), Strength: l.strengths[v.ID()]}
	if l.communities != nil {
		m.Community = int32(l.communities[v.ID()])
	}
	communityStrength.Add(v, int(m.Community), m.Strength)
	partStrength.Add(v, int(m.Part), m.Strength)
	return m
}

func (l level) Starts(framework.Vertex) bool { return l.communities != nil }

func (l level) Update(v *framework.Scope[member]) error {
	links := newLinks(v.Degree())
	defer links.release()
	if v.Phase() == moving {
		l.move(v, links)
	} else {
		l.refine(v, links)
	}
	return nil
}

func (level) NextPhase(job *framework.Quiet[member]) error {
	if job.Phase()+1 == refining {
		job.SignalAll()
	}
	return nil
}

// expected is the weight that chance would put between two strengths, times the resolution.
func (l level) expected(a, b float64) float64 { return a / l.Total * l.Resolution * b }

// move takes a vertex to the community where it adds most to the modularity.
func (l level) move(v *framework.Scope[member], links *links) {
	me := v.Value()
	for n, theirs := range v.Neighbors() {
		links.add(theirs.Community, n.Edge().Weight(), theirs.Strength)
	}
	others := communityStrength.Get(v, int(me.Community)) - me.Strength
	staying := links.to(me.Community) - l.expected(me.Strength, others)
	if staying < 0 {
		links.add(int32(v.NumVertices()+v.ID()), 0, 0) // a community of its own
	}
	margin := rounding * me.Strength * max(1, l.Resolution)
	best := l.best(v, links, communityStrength, me.Community, staying+margin)
	if best == me.Community {
		return
	}

	communityStrength.Add(v, int(me.Community), -me.Strength)
	communityStrength.Add(v, int(best), me.Strength)
	me.Community = best
	v.Set(me)
	chance := v.Rand().Float64()
	for n, theirs := range v.Neighbors() {
		if theirs.Community != best && chance*theirs.Strength < wakeShare*n.Edge().Weight() {
			n.Signal()
		}
	}
}

// refine joins a vertex that is still alone to the best part of its community that it has an edge to.
// Nothing leaves a part that has been joined, so parts stay connected.
func (l level) refine(v *framework.Scope[member], links *links) {
	me := v.Value()
	for n, theirs := range v.Neighbors() {
		if theirs.Part == me.Part {
			return
		}
		if theirs.Community == me.Community {
			links.add(theirs.Part, n.Edge().Weight(), theirs.Strength)
		}
	}
	best := l.best(v, links, partStrength, me.Part, 0)
	if best != me.Part {
		partStrength.Add(v, int(best), me.Strength)
		me.Part = best
		v.Set(me)
	}
}

// best returns the group that a vertex gains most by joining, or its own if no gain beats the given one.
//
// Each total that it reads is recorded, and may conflict. So it starts with the most
// promising link, and passes over those that the neighbours' own strengths rule out.
func (l level) best(v *framework.Scope[member], links *links, strength *framework.SharedTotals, own int32, toBeat float64) int32 {
	mine := v.Value().Strength
	atMost := func(to link) float64 { return to.weight - l.expected(mine, to.strength) }
	for i, to := range links.all {
		if atMost(to) > atMost(links.all[0]) {
			links.all[0], links.all[i] = to, links.all[0]
		}
	}
	best := own
	for _, to := range links.all {
		if to.group == own || atMost(to) <= toBeat {
			continue
		}
		gain := to.weight - l.expected(mine, strength.Get(v, int(to.group)))
		if gain > toBeat {
			best = to.group
			toBeat = gain
		}
	}
	return best
}
