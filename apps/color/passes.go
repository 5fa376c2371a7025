package color

import "github.com/sanguine-graph/sanguine/framework"

// While passes remain, a value holds their number above its colour. Greedy colouring
// needs 2³¹ edges to use more colours than fit.
const (
	colorBits = 16
	colorMask = 1<<colorBits - 1
	maxPasses = 1 << (31 - colorBits)
)

// Each cycle of passes opens with greedy ones, which gain fast and then stall. The rest drift.
const (
	greedyPasses = 16
	cyclePasses  = 256
)

var highestColor = framework.Max[int32]()

// improve runs one of several passes. A greedy pass is Culberson's: it colours afresh, taking
// the old colours one a round, and so gives the nth of them no colour past the nth.
func (p Program) improve(v *framework.Scope[int32]) {
	pass, color := 0, v.Value()
	if color != uncolored {
		pass, color = p.Passes-int(color>>colorBits), color&colorMask
	}
	left := int32(p.Passes - 1 - pass)
	if pass%cyclePasses < greedyPasses {
		color = leastFree(v, left)
	} else {
		color = drift(v, color, pass)
	}
	if v.Set(left<<colorBits | color); left == 0 {
		return
	}
	v.SignalAt(int(left<<colorBits | turn(color, pass+1)))
	if (pass+1)%cyclePasses >= greedyPasses {
		highestColor.Add(v, color)
	}
}

// turn orders the colours for a pass, highest first. A greedy pass reverses or shuffles them, and no two share a turn.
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
// That keeps the neighbours of the highest colour moving, until it can be given up.
func drift(v *framework.Scope[int32], own int32, pass int) int32 {
	used := append(make([]bool, 0, 128), make([]bool, highestColor.Total(v))...)
	for _, other := range v.Neighbors() {
		if color := int(other & colorMask); color < len(used) {
			used[color] = true
		}
	}
	for i := range used {
		if color := (maxPasses - pass + i) % len(used); !used[color] {
			return int32(color)
		}
	}
	return own
}
