package figures

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/dustin/go-humanize"
)

// Alternate runs each of some contenders once a repeat, in an order that reverses every
// time, so that a machine's drift favours none. It stops at the first error.
func Alternate(ctx context.Context, repeats, contenders int, run func(repeat, contender int) error) error {
	for repeat := range repeats {
		for contender := range contenders {
			if repeat%2 == 1 {
				contender = contenders - 1 - contender
			}
			err := run(repeat, contender)
			if ctx.Err() != nil {
				return context.Cause(ctx)
			} else if err != nil {
				return err
			}
		}
	}
	return nil
}

// Spread is the median and the range of repeated measurements.
type Spread struct {
	Median float64 `json:"median"`
	Least  float64 `json:"least"`
	Most   float64 `json:"most"`
}

// Exactly is the spread of one value.
func Exactly(value float64) Spread { return Spread{value, value, value} }

// SpreadOf sums up one figure of some runs, of which there must be at least one.
func SpreadOf[Run any](runs []Run, figure func(Run) float64) Spread {
	values := make([]float64, len(runs))
	for i, run := range runs {
		values[i] = figure(run)
	}
	slices.Sort(values)
	n := len(values)
	return Spread{Median: (values[(n-1)/2] + values[n/2]) / 2, Least: values[0], Most: values[n-1]}
}

// Ratio divides two contenders' medians. Its range is that of the ratios within each repeat.
func Ratio[Run any](over, under []Run, figure func(Run) float64) Spread {
	ratio := Exactly(SpreadOf(over, figure).Median / SpreadOf(under, figure).Median)
	for i := range min(len(over), len(under)) {
		paired := figure(over[i]) / figure(under[i])
		ratio.Least = min(ratio.Least, paired)
		ratio.Most = max(ratio.Most, paired)
	}
	return ratio
}

// Map applies a rising or falling function.
func (s Spread) Map(f func(float64) float64) Spread {
	a := f(s.Least)
	b := f(s.Most)
	return Spread{Median: f(s.Median), Least: min(a, b), Most: max(a, b)}
}

// Text writes the median with its unit, and then the range if there is one.
func (s Spread) Text(unit string) string {
	least := Number(s.Least)
	most := Number(s.Most)
	if least == most {
		return Number(s.Median) + unit
	}
	return fmt.Sprintf("%s%s (%s to %s)", Number(s.Median), unit, least, most)
}

// Number writes about three significant digits, or a whole number with commas.
func Number(value float64) string {
	size := math.Abs(value)
	switch {
	case value < 0:
		return "-" + Number(size)
	case size == 0:
		return "0"
	case size < 99.95:
		return strconv.FormatFloat(size, 'f', min(3, 2-int(math.Floor(math.Log10(size)))), 64)
	}
	return humanize.Commaf(math.RoundToEven(size))
}

// Count writes a whole number with commas.
func Count(n int) string { return humanize.Comma(int64(n)) }
