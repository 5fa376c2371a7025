package picture

import (
	"cmp"
	"math"
	"slices"
)

// The sizes of discs, chosen by eye.
const (
	maxRadius = 20.0
	// A typical radius is this share of the distance to the nearest disc.
	spacingShare = 0.42
	// It is at most this share of the distance that an even spread would give.
	evenShare        = 0.21
	maxTypicalRadius = 11
	// In a crowd it still keeps this share of that bound.
	crowdedShare = 0.6
	// Part of a radius is fixed, and the rest grows a little faster than would make area follow degree.
	fixedShare     = 0.2
	degreeExponent = 0.55
)

const (
	spacingSamples   = 200
	separationSweeps = 60
	gapShare         = 0.6 // of the least radius
	overshoot        = 1.3 // settles a crowd sooner
)

// sizeDiscs makes discs grow with degree, and small enough for edges to show between them.
func (l *Layout) sizeDiscs(degree func(v int) int) {
	n := float64(len(l.Centers))
	roomy := min(maxTypicalRadius, evenShare*math.Sqrt(plotWidth*plotHeight/n))
	typical := min(max(spacingShare*l.typicalSpacing(), crowdedShare*roomy), roomy)
	mean := 0.0
	for v := range l.Centers {
		mean += float64(degree(v)+1) / n
	}
	l.Radii = make([]float64, len(l.Centers))
	for v := range l.Radii {
		growth := math.Pow(float64(degree(v)+1)/mean, degreeExponent)
		l.Radii[v] = min(maxRadius, typical*(fixedShare+(1-fixedShare)*growth))
	}
}

// typicalSpacing returns the median distance to the nearest other vertex, over a sample.
func (l *Layout) typicalSpacing() float64 {
	nearest := []float64{math.Inf(1)}
	for v := 0; v < len(l.Centers); v += 1 + len(l.Centers)/spacingSamples {
		least := math.Inf(1)
		for u, p := range l.Centers {
			if u != v {
				least = min(least, p.minus(l.Centers[v]).squared())
			}
		}
		nearest = append(nearest, least)
	}
	slices.Sort(nearest)
	return math.Sqrt(nearest[len(nearest)/2])
}

// separate nudges discs apart until few overlap, keeping them inside the plot.
func (l *Layout) separate() {
	if len(l.Radii) == 0 {
		return
	}
	// Sweeping from left to right, a disc need only meet those that start before it ends.
	gap := gapShare * slices.Min(l.Radii)
	left := func(v int) float64 { return l.Centers[v].X - l.Radii[v] }
	order := indices(len(l.Centers))
	for range separationSweeps {
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(left(a), left(b)) })
		deepest := 0.0
		for i, a := range order {
			reach := l.Centers[a].X + l.Radii[a] + gap
			for _, b := range order[i+1:] {
				if left(b) > reach {
					break
				}
				deepest = max(deepest, l.pushApart(a, b, gap))
			}
		}
		for v, p := range l.Centers {
			r := l.Radii[v]
			l.Centers[v] = Point{min(max(p.X, r), l.Width-r), min(max(p.Y, r), l.Height-r)}
		}
		if deepest < gap/2 {
			return
		}
	}
}

// pushApart parts two discs, moving the smaller more, and returns how far it had to.
func (l *Layout) pushApart(a, b int, gap float64) float64 {
	ra := l.Radii[a]
	rb := l.Radii[b]
	apart := l.Centers[b].minus(l.Centers[a])
	wanted := ra + rb + gap
	if apart.squared() >= wanted*wanted {
		return 0
	}
	if apart.squared() == 0 {
		apart = Point{0.01, 0.01} // any direction will do
	}
	depth := wanted - apart.length()
	push := apart.times(overshoot * depth / apart.length())
	share := rb * rb / (ra*ra + rb*rb)
	l.Centers[a] = l.Centers[a].minus(push.times(share))
	l.Centers[b] = l.Centers[b].plus(push.times(1 - share))
	return depth
}

func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}
