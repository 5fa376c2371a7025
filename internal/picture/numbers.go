package picture

import (
	"math"
	"strconv"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
)

// roundNumbers returns about the wanted count of round numbers from low to high.
func roundNumbers(low, high float64, wanted int) []float64 {
	rough := high/float64(wanted) - low/float64(wanted)
	if rough <= 1e-9*max(math.Abs(low), math.Abs(high), 1e-290) {
		return []float64{low}
	}
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	step := 10 * power
	const leeway = 1.4 // a step somewhat short of rough is nearer than the next one up
	for _, factor := range []float64{5, 2, 1} {
		if leeway*factor*power >= rough {
			step = factor * power
		}
	}
	var numbers []float64
	for i := math.Ceil(low / step); i <= high/step+1e-9; i++ {
		numbers = append(numbers, i*step)
	}
	return numbers
}

// roundLogNumbers is roundNumbers for a logarithmic axis.
func roundLogNumbers(low, high float64) []float64 {
	first := int(math.Floor(math.Log10(low)))
	last := int(math.Ceil(math.Log10(high)))
	const fewDecades, mostDecades = 3, 10
	factors := []float64{1}
	if last-first <= fewDecades {
		factors = []float64{1, 2, 5}
	}
	var numbers []float64
	for exponent := first; exponent <= last; exponent += 1 + (last-first)/mostDecades {
		for _, factor := range factors {
			if x := factor * math.Pow10(exponent); x >= low && x <= high {
				numbers = append(numbers, x)
			}
		}
	}
	return numbers
}

// formatNumber prints a round number without its floating-point dust.
func formatNumber(x float64) string { return formatDigits(x, 10) }

func formatDigits(x float64, digits int) string {
	if x == math.Trunc(x) && math.Abs(x) < 1e9 {
		return formatCount(int(x))
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}

func formatCount(n int) string { return humanize.Comma(int64(n)) }

func counted(n int, one, many string) string {
	return formatCount(n) + " " + english.PluralWord(n, one, many)
}
