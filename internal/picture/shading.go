package picture

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/sanguine-graph/sanguine/graphs"
)

// A Reading is what values mean, and so how they are coloured.
type Reading int

const (
	// Guess takes floats for amounts, and text and truth values for categories.
	// Integers are categories unless they look like distances or counts.
	Guess Reading = iota
	// Categories are labels, such as colours or components.
	Categories
	// Amounts lie on a scale. Values that are not numbers are categories anyway.
	Amounts
)

// A Shading is a colour for each vertex, and the legend that explains them.
type Shading struct {
	Colors []Color `json:"colors"`
	// Categories are in order of value or, when the legend cannot list them
	// all, of size. There are none if there is a Scale.
	Categories []Category `json:"categories,omitempty"`
	Scale      *Scale     `json:"scale,omitempty"`
	// Outside holds what has no place among those: unreachable, infinite, not a number.
	Outside []Category `json:"outside,omitempty"`

	numbers []float64 // NaN for a vertex that is outside; nil for text
}

// A Category is the vertices that share a value.
type Category struct {
	Label    string `json:"label"`
	Color    Color  `json:"color"`
	Vertices int    `json:"vertices"`

	first int // its first vertex
}

// A Scale spreads amounts over [RampColor].
type Scale struct {
	Low         float64 `json:"low"`
	High        float64 `json:"high"`
	Logarithmic bool    `json:"logarithmic"`

	whole bool // every amount is an integer
}

// At returns where x lies on the scale, from 0 to 1.
func (s *Scale) At(x float64) float64 {
	// Halved, their difference cannot overflow.
	x /= 2
	low := s.Low / 2
	high := s.High / 2
	if s.Logarithmic {
		x = math.Log(low + max(0, x-low))
		low = math.Log(low)
		high = math.Log(high)
	}
	if t := (x - low) / (high - low); finite(t) {
		return t
	}
	return 0.5
}

func (s *Scale) ticks() []float64 {
	if s.Logarithmic {
		return roundLogNumbers(s.Low, s.High)
	}
	const wanted = 6
	return slices.DeleteFunc(roundNumbers(s.Low, s.High, wanted), func(x float64) bool { return s.whole && x != math.Trunc(x) })
}

// unreachable is how Graphalytics writes an infinite integer.
const unreachable = "9223372036854775807"

// Shade colours g's vertices by their values.
func Shade(g *graphs.Graph, values *graphs.Values, reading Reading) *Shading {
	s := &Shading{Colors: make([]Color, g.NumVertices())}
	if values.Kind == graphs.IntegerValues || values.Kind == graphs.FloatValues {
		s.parseNumbers(values)
		if reading == Amounts || reading == Guess && (values.Kind == graphs.FloatValues || looksLikeAmounts(g, s.numbers)) {
			s.shadeAmounts()
			return s
		}
	}
	s.shadeCategories(values)
	return s
}

func (s *Shading) parseNumbers(values *graphs.Values) {
	s.numbers = make([]float64, len(s.Colors))
	var text []byte
	for v := range s.numbers {
		text = values.Append(text[:0], v)
		x, err := strconv.ParseFloat(string(text), 64)
		switch {
		case err != nil || math.IsNaN(x):
			s.setOutside(v, "not a number")
		case string(text) == unreachable:
			s.setOutside(v, "unreachable")
		case math.IsInf(x, 1):
			s.setOutside(v, "infinite")
		case math.IsInf(x, -1):
			s.setOutside(v, "minus infinite")
		default:
			s.numbers[v] = x
		}
	}
}

func (s *Shading) setOutside(v int, label string) {
	i := slices.IndexFunc(s.Outside, func(c Category) bool { return c.Label == label })
	if i < 0 {
		i = len(s.Outside)
		s.Outside = append(s.Outside, Category{Label: label, Color: blend(NoValue, ink, 0.25*float64(i))})
	}
	s.Outside[i].Vertices++
	s.Colors[v] = s.Outside[i].Color
	s.numbers[v] = math.NaN()
}

// looksLikeAmounts tells distances, which change by one along an edge, and
// counts, which are many and rarely shared by neighbours, from labels.
func looksLikeAmounts(g *graphs.Graph, numbers []float64) bool {
	const fewLabels, manyLabels = 6, 100
	distinct := make(map[float64]bool)
	for _, x := range numbers {
		if !math.IsNaN(x) && len(distinct) <= manyLabels {
			distinct[x] = true
		}
	}
	var equal, steps, leaps int
	for e := range g.Edges() {
		change := numbers[e.To] - numbers[e.From]
		if !g.Directed() {
			change = math.Abs(change)
		}
		switch {
		case change == 0:
			equal++
		case change == 1:
			steps++
		case change > 1:
			leaps++
		}
	}
	distances := steps > 0 && leaps == 0 && len(distinct) > fewLabels
	counts := len(distinct) > manyLabels && leaps > 2*equal && equal > 0
	return distances || counts
}

func (s *Shading) shadeAmounts() {
	scale := &Scale{Low: math.Inf(1), High: math.Inf(-1), whole: true}
	for _, x := range s.numbers {
		if !math.IsNaN(x) {
			scale.Low = min(scale.Low, x)
			scale.High = max(scale.High, x)
			scale.whole = scale.whole && x == math.Trunc(x)
		}
	}
	if scale.Low > scale.High {
		return
	}
	// A long tail, such as PageRank's, would leave nearly every vertex the lowest colour.
	const lowShare, lowestPerOther = 1.0 / 8, 3
	var lowest, others int
	for _, x := range s.numbers {
		if x < lowShare*scale.High {
			lowest++
		} else if !math.IsNaN(x) {
			others++
		}
	}
	scale.Logarithmic = scale.Low > 1e-300 && lowest > lowestPerOther*others
	for v, x := range s.numbers {
		if !math.IsNaN(x) {
			s.Colors[v] = RampColor(math.Round(scale.At(x)*255) / 255)
		}
	}
	s.Scale = scale
}

func (s *Shading) shadeCategories(values *graphs.Values) {
	var text []byte
	byLabel := make(map[string]int)
	firstAlike := slices.Repeat([]int{-1}, len(s.Colors))
	for v := range s.Colors {
		if s.numbers != nil && math.IsNaN(s.numbers[v]) {
			continue
		}
		text = values.Append(text[:0], v)
		i, ok := byLabel[string(text)]
		if !ok {
			i = len(s.Categories)
			s.Categories = append(s.Categories, Category{Label: string(text), first: v})
			byLabel[s.Categories[i].Label] = i
		}
		s.Categories[i].Vertices++
		firstAlike[v] = s.Categories[i].first
	}
	slices.SortFunc(s.Categories, s.compareCategories)
	for i, c := range s.Categories {
		s.Categories[i].Color = CategoryColor(i)
		s.Colors[c.first] = s.Categories[i].Color
	}
	for v, first := range firstAlike {
		if first >= 0 {
			s.Colors[v] = s.Colors[first]
		}
	}
}

func (s *Shading) compareCategories(a, b Category) int {
	if len(s.Categories) > legendRows && a.Vertices != b.Vertices {
		return b.Vertices - a.Vertices
	}
	if s.numbers != nil && s.numbers[a.first] != s.numbers[b.first] {
		return cmp.Compare(s.numbers[a.first], s.numbers[b.first])
	}
	return cmp.Compare(a.Label, b.Label)
}
