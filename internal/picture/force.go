package picture

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A system is a connected set of bodies under ForceAtlas2's forces: springs pull
// in proportion to length, and charges push in inverse proportion to distance.
// Charge grows with degree, which keeps hubs apart and shows communities.
type system struct {
	charge  []float64
	springs [][]spring
}

type spring struct {
	to        int
	stiffness float64
}

// solve returns a resting place for each body. It starts from the solution of a
// coarser system, since a random start leaves a large graph folded over itself.
func (s *system) solve(random *rand.Rand) []Point {
	points := make([]Point, len(s.charge))
	if len(points) == 1 {
		return points
	}
	coarse, parent := s.coarsen(random)
	centers := coarse.solve(random)
	for i := range points {
		scatter := Point{random.NormFloat64(), random.NormFloat64()}
		points[i] = centers[parent[i]].plus(scatter.times(math.Sqrt(coarse.charge[parent[i]])))
	}
	s.relax(points)
	return points
}

// coarsen merges each body with its lightest free neighbour or, if none is free,
// into its lightest neighbour's group. That at least halves the system.
func (s *system) coarsen(random *rand.Rand) (coarse *system, parent []int) {
	coarse = new(system)
	parent = slices.Repeat([]int{-1}, len(s.charge))
	for _, i := range random.Perm(len(parent)) {
		if parent[i] >= 0 {
			continue
		}
		mate := s.bestMate(i, parent)
		if parent[mate] < 0 {
			parent[mate] = len(coarse.charge)
			coarse.charge = append(coarse.charge, s.charge[mate])
		}
		parent[i] = parent[mate]
		coarse.charge[parent[i]] += s.charge[i]
	}
	coarse.springs = make([][]spring, len(coarse.charge))
	springAt := make(map[[2]int]int)
	for i, springs := range s.springs {
		for _, sp := range springs {
			from := parent[i]
			to := parent[sp.to]
			if at, ok := springAt[[2]int{from, to}]; ok {
				coarse.springs[from][at].stiffness += sp.stiffness
			} else if from != to {
				springAt[[2]int{from, to}] = len(coarse.springs[from])
				coarse.springs[from] = append(coarse.springs[from], spring{to, sp.stiffness})
			}
		}
	}
	return coarse, parent
}

func (s *system) bestMate(i int, parent []int) int {
	mate := 0
	best := math.Inf(-1)
	for _, sp := range s.springs[i] {
		score := sp.stiffness / s.charge[sp.to] // below 1
		if parent[sp.to] < 0 {
			score++
		}
		if score > best {
			mate = sp.to
			best = score
		}
	}
	return mate
}

const (
	// A small system needs few steps, and a large one starts near its rest and pays dearly for each.
	mostSteps    = 150
	smallSteps   = 20
	stepsPerBody = 4
	largeSteps   = 30
	extraMoves   = 200_000 // shared among a large system's bodies

	momentum  = 0.8
	stepShare = 0.5   // of the move that would balance a body's springs
	lastSpeed = 0.002 // as a share of the first
)

// relax moves the bodies, with momentum, under a speed limit that falls to nothing.
func (s *system) relax(points []Point) {
	steps := min(mostSteps, smallSteps+stepsPerBody*len(points), largeSteps+extraMoves/len(points))
	total := 0.0
	for _, q := range s.charge {
		total += q
	}
	velocity := make([]Point, len(points))
	var tree quadtree
	for step := range steps {
		tree.build(points, s.charge)
		left := 1 - float64(step)/float64(steps)
		limit := (lastSpeed + left*left) * total / math.Sqrt(float64(len(points))) / 2
		center, gravity := s.gravity(points, tree.squares[0].body)
		for i, p := range points {
			force := tree.field(p).plus(center.minus(p).times(gravity)).times(s.charge[i])
			stiffness := gravity * s.charge[i]
			for _, sp := range s.springs[i] {
				force = force.plus(points[sp.to].minus(p).times(sp.stiffness))
				stiffness += sp.stiffness
			}
			v := velocity[i].times(momentum).plus(force.times(stepShare / stiffness))
			velocity[i] = v.times(limit / max(limit, v.length()))
		}
		for i, v := range velocity {
			points[i] = points[i].plus(v)
		}
	}
}

// gravityShare is how much of the charges' push gravity holds, leaving the rest
// to the springs. With none, loosely tied clusters fly off and crowd the others.
const gravityShare = 0.7

// gravity returns a pull towards the centre, for each unit of charge and distance.
func (s *system) gravity(points []Point, whole body) (center Point, pull float64) {
	inertia := 1e-9 // never zero
	for i, p := range points {
		inertia += s.charge[i] * p.minus(whole.at).squared()
	}
	return whole.at, gravityShare * whole.charge * whole.charge / (2 * inertia)
}
