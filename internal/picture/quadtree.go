package picture

// Bodies at one place must neither split a square for ever nor push without bound.
const (
	leastSide = 1e-6
	softening = 1e-3
)

// A quadtree sums the push of many charges in logarithmic time, by treating a
// distant square of them as one (Barnes and Hut, 1986).
type quadtree struct {
	squares []square // each is followed by the squares inside it
	bodies  []body
}

type body struct {
	at     Point
	charge float64
}

type square struct {
	body            // the sum of those inside, at their centre of charge
	near    float64 // the squared distance within which the sum is too rough
	sibling int     // the next square that is not inside this one
}

func (t *quadtree) build(points []Point, charge []float64) {
	t.squares = t.squares[:0]
	t.bodies = t.bodies[:0]
	for i, p := range points {
		t.bodies = append(t.bodies, body{p, charge[i]})
	}
	low, high := bounds(points)
	t.add(t.bodies, low, max(high.X-low.X, high.Y-low.Y))
}

func (t *quadtree) add(bodies []body, corner Point, side float64) {
	if len(bodies) == 0 {
		return
	}
	sum := bodies[0]
	for _, b := range bodies[1:] {
		sum.charge += b.charge
		sum.at = sum.at.plus(b.at.minus(sum.at).times(b.charge / sum.charge))
	}
	at := len(t.squares)
	t.squares = append(t.squares, square{body: sum})
	if len(bodies) > 1 && side > leastSide {
		t.squares[at].near = side * side
		half := side / 2
		middle := corner.plus(Point{half, half})
		left, right := split(bodies, func(p Point) bool { return p.X < middle.X })
		for i, column := range [][]body{left, right} {
			above, below := split(column, func(p Point) bool { return p.Y < middle.Y })
			x := corner.X + float64(i)*half
			t.add(above, Point{x, corner.Y}, half)
			t.add(below, Point{x, middle.Y}, half)
		}
	}
	t.squares[at].sibling = len(t.squares)
}

func split(bodies []body, first func(Point) bool) (yes, no []body) {
	n := 0
	for i, b := range bodies {
		if first(b.at) {
			bodies[n], bodies[i] = b, bodies[n]
			n++
		}
	}
	return bodies[:n], bodies[n:]
}

// field returns the push on a unit charge at p. A body does not push itself.
func (t *quadtree) field(p Point) (push Point) {
	for i := 0; i < len(t.squares); {
		s := &t.squares[i]
		away := p.minus(s.at)
		distance := away.squared()
		if distance < s.near {
			i++
			continue
		}
		push = push.plus(away.times(s.charge / (distance + softening)))
		i = s.sibling
	}
	return push
}
