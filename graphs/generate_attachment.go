package graphs

import "math/rand/v2"

// An attachment grows a graph by Holme and Kim's rule, one newcomer at a time.
type attachment struct {
	builder *Builder
	random  *rand.Rand
	// ends lists both ends of each edge, so a uniform draw from it favours high degrees.
	ends []uint32
	// neighbors leaves out the newcomer's links. It is nil when no triangle is asked for.
	neighbors [][]uint32
	// lastLinker is, for each vertex, the latest newcomer that linked to it.
	lastLinker []uint32
	newcomer   uint32
	targets    []uint32 // the newcomer's links so far
}

func growByAttachment(b *Builder, vertices, edgesPerVertex int, triangles float64, random *rand.Rand) {
	a := attachment{
		builder:    b,
		random:     random,
		ends:       make([]uint32, 0, 2*edgesPerVertex*(vertices-edgesPerVertex)),
		lastLinker: make([]uint32, vertices),
		newcomer:   uint32(edgesPerVertex),
	}
	if triangles > 0 {
		a.neighbors = make([][]uint32, vertices)
	}
	for founder := range a.newcomer { // The first newcomer has no choice.
		a.link(founder)
	}
	a.admit()
	for int(a.newcomer) < vertices {
		anchor := a.linkByDegree()
		for len(a.targets) < edgesPerVertex {
			if random.Float64() >= triangles || !a.linkToNeighborOf(anchor) {
				anchor = a.linkByDegree()
			}
		}
		a.admit()
	}
}

// link joins the newcomer to v, and reports false if they were already joined.
func (a *attachment) link(v uint32) bool {
	if a.lastLinker[v] == a.newcomer {
		return false
	}
	a.lastLinker[v] = a.newcomer
	a.targets = append(a.targets, v)
	return true
}

func (a *attachment) linkByDegree() uint32 {
	for {
		if v := a.ends[a.random.IntN(len(a.ends))]; a.link(v) {
			return v
		}
	}
}

// linkToNeighborOf closes a triangle through anchor, if one is left to close.
func (a *attachment) linkToNeighborOf(anchor uint32) bool {
	// Draws without replacement by moving each miss out of the way, so a hub costs no scan.
	for untried := a.neighbors[anchor]; len(untried) > 0; untried = untried[1:] {
		i := a.random.IntN(len(untried))
		if a.link(untried[i]) {
			return true
		}
		untried[0], untried[i] = untried[i], untried[0]
	}
	return false
}

// admit adds the newcomer's links to the graph and moves on to the next vertex.
func (a *attachment) admit() {
	for _, v := range a.targets {
		a.builder.AddEdge(int(a.newcomer), int(v))
		a.ends = append(a.ends, a.newcomer, v)
	}
	if a.neighbors != nil {
		a.neighbors[a.newcomer] = append(a.neighbors[a.newcomer], a.targets...)
		for _, v := range a.targets {
			a.neighbors[v] = append(a.neighbors[v], a.newcomer)
		}
	}
	a.targets = a.targets[:0]
	a.newcomer++
}
