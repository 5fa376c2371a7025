package figures

import (
	"context"
	"encoding/xml"
	"errors"
	"math"
	"slices"
	"testing"
)

func TestContendersTakeTurnsUntilInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var order []int
	err := Alternate(ctx, 5, 3, func(_, contender int) error {
		order = append(order, contender)
		if len(order) == 7 {
			cancel()
		}
		return nil
	})
	if want := []int{0, 1, 2, 2, 1, 0, 0}; !slices.Equal(order, want) || !errors.Is(err, context.Canceled) {
		t.Errorf("ran %v with error %v, want %v", order, err, want)
	}
}

func TestSpreads(t *testing.T) {
	for want, got := range map[string]Spread{
		"2.00x (1.00 to 9.00)":   SpreadOf([]float64{9, 1, 2}, math.Abs),
		"2.50x (1.00 to 9.00)":   SpreadOf([]float64{9, 1, 2, 3}, math.Abs),
		"3.00x (2.00 to 8.00)":   Ratio([]float64{2, 6, 16}, []float64{1, 3, 2}, math.Abs),
		"0.250x (0.125 to 1.00)": Spread{4, 1, 8}.Map(func(v float64) float64 { return 1 / v }),
		"-1,234,568x":            Exactly(-1234567.8),
	} {
		if text := got.Text("x"); text != want {
			t.Errorf("got %s, want %s", text, want)
		}
	}
}

func TestBarsAreToScale(t *testing.T) {
	chart := Chart{Title: "a < b & c", Groups: []Group{{Bars: []Bar{{Value: Exactly(1)}, {Value: Spread{4, 3, 5}}}}}}
	var drawn struct {
		Title string `xml:"title"`
		Rects []struct {
			Width float64 `xml:"width,attr"`
		} `xml:"rect"`
	}
	if err := xml.Unmarshal(chart.SVG(), &drawn); err != nil {
		t.Fatal(err)
	}
	if drawn.Title != chart.Title || len(drawn.Rects) != 3 || math.Abs(drawn.Rects[2].Width/drawn.Rects[1].Width-4) > 0.01 {
		t.Errorf("drew %+v", drawn)
	}
}
