package color

import "github.com/sanguine-graph/sanguine/framework"

// Work is counted in looks at a rival or at a colour.
const (
	smallPassWork = 1 << 19 // a pass looks over a smaller graph several times, to go far
	mostLooks     = 64      // but no more times than this
	phaseWork     = 1 << 27 // about a second, after which what was gained is committed
)

// firstSearchPass follows the greedy pass and DSATUR.
const firstSearchPass = 3

// A problem is the whole graph, as the further passes see it.
type problem struct {
	rivals [][]uint32
	free   []bool // whether a vertex's colour is ours to choose
}

// NextPhase makes the passes after the first. Each step of theirs rests on the one before,
// so they run alone. The second is DSATUR, and the others search from the best colouring so far.
func (p Program) NextPhase(job *framework.Quiet[int32]) error {
	if changed.Get(job, 0) > 0 {
		return nil
	}
	g, colors := p.read(job)
	enough := int32(1) // colours that no colouring can do without
	if job.Phase() == 0 {
		var other []int32
		other, enough = g.dsatur(colors)
		if g.palette(other) < g.palette(colors) {
			colors = other
		}
	}

	size := g.size()
	passWork := max(size, min(smallPassWork, mostLooks*size))
	phasePasses := max(1, phaseWork/passWork)
	passesLeft := p.Passes + 1 - firstSearchPass - job.Phase()*phasePasses
	s := search{problem: g, random: job.Rand(), workLeft: min(passesLeft, phasePasses) * passWork}
	for g.palette(colors) > enough {
		fewer, found := s.withoutHighest(colors)
		if !found {
			break
		}
		colors = fewer
	}

	for v, before := range job.Vertices() {
		if colors[v.ID()] != before {
			v.Set(colors[v.ID()])
		}
	}
	if passesLeft > phasePasses && g.palette(colors) > enough {
		job.At(0).Signal() // so that another phase follows
	}
	return nil
}

func (p Program) read(job *framework.Quiet[int32]) (g problem, colors []int32) {
	vertices := job.NumVertices()
	g = problem{rivals: make([][]uint32, vertices), free: make([]bool, vertices)}
	colors = make([]int32, vertices)
	neighbors := make([][]uint32, vertices)
	for v, color := range job.Vertices() {
		colors[v.ID()] = color
		neighbors[v.ID()] = v.AdjacentIDs()
	}
	for v := range job.Vertices() {
		id := v.ID()
		if p.leavesOut(v.Side()) {
			continue
		}
		g.free[id] = !isFixed(v.Vertex)
		g.rivals[id] = neighbors[id]
		if p.twoHops() {
			g.rivals[id] = p.twoHopRivals(neighbors, uint32(id))
		}
	}
	return g, colors
}

// size is the work of one look at everything.
func (g problem) size() int {
	size := len(g.rivals)
	for _, rivals := range g.rivals {
		size += len(rivals)
	}
	return size
}

// palette is how many colours the free vertices draw on.
func (g problem) palette(colors []int32) (size int32) {
	for v, color := range colors {
		if g.free[v] {
			size = max(size, color+1)
		}
	}
	return size
}
