package values

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

func sumOf(numbers ...float64) *ExactSum {
	var s ExactSum
	for _, x := range numbers {
		s.Add(x)
	}
	return &s
}

func TestTotalIsTheExactSumRoundedOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		numbers := rapid.SliceOf(rapid.Float64Range(-1e300, 1e300)).Draw(t, "numbers")
		exact := new(big.Rat)
		for _, x := range numbers {
			exact.Add(exact, new(big.Rat).SetFloat64(x))
		}
		want, _ := exact.Float64()
		shuffled := rapid.Permutation(numbers).Draw(t, "shuffled")
		cut := rapid.IntRange(0, len(numbers)).Draw(t, "cut")
		inParts := sumOf(append(sumOf(shuffled[:cut]...).Parts(), sumOf(shuffled[cut:]...).Parts()...)...)
		if got := sumOf(numbers...).Total(); got != want || inParts.Total() != want {
			t.Fatalf("got %v, and %v in parts; want %v", got, inParts.Total(), want)
		}
	})
}

func TestExtremes(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		numbers []float64
		want    float64
	}{
		{nil, 0},
		{[]float64{1e100, 1, -1e100}, 1},
		{[]float64{1, math.SmallestNonzeroFloat64, -1}, math.SmallestNonzeroFloat64},
		{[]float64{1, inf, 2}, inf},
		{[]float64{-math.MaxFloat64, -math.MaxFloat64}, -inf},
		{[]float64{inf, 1, -inf}, math.NaN()},
		{[]float64{math.NaN(), 1}, math.NaN()},
	} {
		if got := sumOf(sumOf(c.numbers...).Parts()...).Total(); math.Float64bits(got) != math.Float64bits(c.want) {
			t.Errorf("%v: got %v, want %v", c.numbers, got, c.want)
		}
	}
}
