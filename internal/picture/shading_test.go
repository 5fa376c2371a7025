package picture

import (
	"math"
	"slices"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

func TestShadeGuessesWhatValuesMean(t *testing.T) {
	g := must(graphs.Grid(30, 30))
	for name, c := range map[string]struct {
		kind  graphs.ValueKind
		value func(v int) float64
		want  string
	}{
		"colours":      {graphs.IntegerValues, func(v int) float64 { return float64(v % 7) }, "categories"},
		"communities":  {graphs.IntegerValues, func(v int) float64 { return float64(v / 6 * 6) }, "categories"},
		"depths":       {graphs.IntegerValues, func(v int) float64 { return float64(v/30 + v%30) }, "linear"},
		"counts":       {graphs.IntegerValues, func(v int) float64 { return float64(v * v % 401) }, "linear"},
		"temperatures": {graphs.FloatValues, func(v int) float64 { return float64(v % 2) }, "linear"},
		"ranks":        {graphs.FloatValues, func(v int) float64 { return 1 / float64(v+1) }, "logarithmic"},
	} {
		got := "categories"
		if scale := Shade(g, computed(c.kind, c.value), Guess).Scale; scale != nil {
			got = map[bool]string{false: "linear", true: "logarithmic"}[scale.Logarithmic]
		}
		if got != c.want {
			t.Errorf("%s are shown as %s, not %s", name, got, c.want)
		}
	}
}

func TestShadeSetsInfinitiesAside(t *testing.T) {
	g := path(false, "a", "b", "c", "d")
	s := Shade(g, cycled(graphs.FloatValues, "3", "Infinity", "-1", "1"), Guess)
	if want := []Color{RampColor(1), NoValue, RampColor(0), RampColor(128.0 / 255)}; !slices.Equal(s.Colors, want) || len(s.Outside) != 1 {
		t.Errorf("got %+v, want the colours %v", s, want)
	}
	s = Shade(g, cycled(graphs.IntegerValues, "10", unreachable, "9", "10"), Guess)
	if want := []Color{CategoryColor(1), NoValue, CategoryColor(0), CategoryColor(1)}; !slices.Equal(s.Colors, want) || s.Categories[1].Vertices != 2 {
		t.Errorf("got %+v, want the colours %v", s, want)
	}
}

func TestCategoryColorsDiffer(t *testing.T) {
	seen := map[Color]bool{NoValue: true, background: true}
	for i := range 200 {
		if seen[CategoryColor(i)] {
			t.Fatalf("category %d repeats %v", i, CategoryColor(i))
		}
		seen[CategoryColor(i)] = true
	}
}

func TestRampGrowsLighter(t *testing.T) {
	last := math.Inf(-1)
	for step := range 21 {
		r, g, b, _ := RampColor(float64(step) / 20).RGBA()
		luma := 0.299*float64(r) + 0.587*float64(g) + 0.114*float64(b)
		if luma <= last {
			t.Errorf("step %d is no lighter than the one before", step)
		}
		last = luma
	}
}
