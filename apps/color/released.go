package color

import (
	"slices"

	"github.com/sanguine-graph/sanguine/framework"
)

// Supersedes keeps the first version, for the jobs that it started.
func (p Program) Supersedes() []framework.Program[int32] {
	return []framework.Program[int32]{released{p.Passes}}
}

// released ignores inputs, and runs each pass as rounds of updates. Its journals fix what it does.
type released struct {
	Passes int `param:"passes"`
}

// While passes remain, a value holds their number above its colour.
const (
	colorBits = 16
	colorMask = 1<<colorBits - 1
	maxPasses = 1 << (31 - colorBits)
)

// Each cycle of passes opens with Culberson's greedy ones. The rest drift.
const (
	greedyPasses = 16
	cyclePasses  = 256
)

var highestColor = framework.Max[int32]()

func (p released) Traits() framework.Traits {
	if p.Passes > greedyPasses {
		return framework.Traits{Aggregators: []framework.AnyAggregator{highestColor}}
	}
	return framework.Traits{SelfStabilizing: p.Passes <= 1}
}

func (released) Init(framework.Vertex) int32                { return uncolored }
func (released) Rank(v framework.Vertex) int                { return v.Degree() }
func (released) Describe(r *framework.Result[int32]) string { return Program{}.Describe(r) }

func (released) Check(r *framework.Result[int32]) error {
	return Program{}.checkProper(r)
}

func (released) Changed(v *framework.Scope[int32], change framework.Change[int32]) error {
	return Program{}.partRivals(v.At(v.ID()), change, func(framework.Vertex) bool { return false })
}

func (p released) Update(v *framework.Scope[int32]) error {
	if p.Passes > 1 && v.Phase() == 0 { // a later phase follows a change
		p.improve(v)
		return nil
	}
	own := v.Value()
	yields := own == uncolored
	for n, other := range v.Neighbors() {
		yields = yields || other == own && n.ID() < v.ID()
	}
	if yields {
		v.Set(leastFree(v))
	}
	return nil
}

func (p released) improve(v *framework.Scope[int32]) {
	pass := 0
	color := v.Value()
	if color != uncolored {
		pass = p.Passes - int(color>>colorBits)
		color &= colorMask
	}
	left := int32(p.Passes - 1 - pass)
	if pass%cyclePasses < greedyPasses {
		used := usedColors(v, v.Degree()+1, func(other int32) bool { return other>>colorBits == left })
		color = int32(slices.Index(used, false))
	} else {
		color = drift(v, color, pass)
	}
	v.Set(left<<colorBits | color)
	if left == 0 {
		return
	}
	v.SignalAt(int(left<<colorBits | turn(color, pass+1)))
	if (pass+1)%cyclePasses >= greedyPasses {
		highestColor.Add(v, color)
	}
}

func usedColors(v *framework.Scope[int32], colors int, counts func(value int32) bool) []bool {
	used := make([]bool, colors)
	for _, other := range v.Neighbors() {
		color := int(other & colorMask)
		if counts(other) && color < colors {
			used[color] = true
		}
	}
	return used
}

// turn orders the colours for a pass. A greedy pass reverses or shuffles them.
func turn(color int32, pass int) int32 {
	switch {
	case pass%cyclePasses >= greedyPasses:
		return 0
	case pass%2 == 1:
		return color
	}
	const odd = 0x9e37
	mixed := uint16(int(color)+pass*pass) * odd
	return int32((mixed ^ mixed>>7) * odd)
}

// drift takes a free colour below the highest, searching from one lower each pass.
func drift(v *framework.Scope[int32], own int32, pass int) int32 {
	used := usedColors(v, int(highestColor.Total(v)), func(int32) bool { return true })
	for i := range used {
		color := (maxPasses - pass + i) % len(used)
		if !used[color] {
			return int32(color)
		}
	}
	return own
}
