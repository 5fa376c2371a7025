// Package gibbs samples an Ising model. A Gibbs sampler is right only if neighbours are
// never resampled at once, which serializable updates ensure.
package gibbs

import (
	"errors"
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// The spins.
const (
	up   = 1
	down = -1
)

// burnInDivisor leaves out the first tenth of the sweeps, while the chain still remembers its start.
const burnInDivisor = 10

// New returns the program with the command line's defaults.
func New() Program { return Program{Beta: 0.3, Sweeps: 100} }

// App returns the program as the command line offers it.
func App() framework.App {
	return framework.NewApp("gibbs", "marginals of an Ising model, by Gibbs sampling", New())
}

// Program draws spins s of -1 or 1 with a chance in proportion to exp(Beta * (Σ w·s·s' + Σ h·s)),
// where w is an edge's weight and h is Field plus the vertex's input.
type Program struct {
	Beta   float64 `param:"beta" help:"the inverse temperature"`
	Sweeps int     `param:"sweeps" help:"samples of each vertex; the first tenth are not counted"`
	Field  float64 `param:"field" help:"the pull upwards on every spin; --init adds one for each vertex"`
}

// Site is a vertex's value.
type Site struct {
	Spin float64 // the last sample
	Up   float64 // the marginal: the mean, over the counted sweeps, of the chance of drawing 1
}

// Float returns the marginal, which is what gets written out.
func (s Site) Float() float64 { return s.Up }

// Inputs asks for couplings and fields.
func (Program) Inputs() framework.Inputs {
	return framework.Inputs{Weights: true, Init: true}
}

// Traits asks for a round per sweep.
func (p Program) Traits() framework.Traits { return framework.Traits{Rounds: max(p.Sweeps, 0)} }

// Validate refuses what is no Ising model.
func (p Program) Validate(g *graphs.Graph) error {
	switch {
	case g.Directed():
		return errors.New("gibbs needs an undirected graph: add --undirected")
	case p.Sweeps < 1:
		return fmt.Errorf("sweeps is %d, and must be at least 1", p.Sweeps)
	case math.IsInf(p.Beta, 0) || math.IsInf(p.Field, 0):
		return errors.New("beta and field must be finite")
	}
	return nil
}

// Init draws a spin at random.
func (Program) Init(v framework.Vertex) Site {
	if v.Rand().IntN(2) == 1 {
		return Site{Spin: up}
	}
	return Site{Spin: down}
}

// Update draws the spin afresh, given the neighbours'.
func (p Program) Update(v *framework.Scope[Site]) error {
	pull, _ := v.Input()
	for n, other := range v.Neighbors() {
		pull += n.Edge().Weight() * other.Spin
	}
	chance := p.chanceOfUp(pull)

	site := v.Value()
	site.Spin = down
	if v.Rand().Float64() < chance {
		site.Spin = up
	}
	burnIn := p.Sweeps / burnInDivisor
	counted := v.Round() + 1 - burnIn
	if counted > 0 {
		site.Up += (chance - site.Up) / float64(counted) // a running mean
	}
	v.Set(site)
	v.Signal()
	return nil
}

func (p Program) chanceOfUp(pull float64) float64 {
	return 1 / (1 + math.Exp(-2*p.Beta*(p.Field+pull)))
}
