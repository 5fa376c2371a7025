package weather

import "github.com/sanguine-graph/sanguine/framework"

// allWritten is the share of writes at which an update writes every value that it reads.
const allWritten = 0.5

// exchange is diffuse with a given share of writes. It spends the first on the vertex,
// and any more on neighbours, which give up the heat that it takes.
func exchange(v *framework.Scope[Cell], rate, share float64) (gained float64) {
	reads := float64(1 + v.Degree())
	writes := int(reads*share/(1-share) + v.Rand().Float64()) // rounded at random, so that the mean is right
	cell := v.Value()
	for n, other := range v.Neighbors() {
		heat := flow(other, cell, rate)
		gained += heat
		if writes > 1 {
			other.Temperature -= heat
			n.Set(other)
			writes--
		}
	}
	if writes > 0 {
		cell.Temperature += gained
		v.Set(cell)
	}
	return gained
}
