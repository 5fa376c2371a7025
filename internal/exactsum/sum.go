package exactsum

import (
	"math"
	"math/big"
	"slices"
)

// exactBits spans every float64, from the least subnormal to past the greatest.
const exactBits = 2200

// Sum holds a sum as parts that do not overlap, after Shewchuk. Its zero value is zero.
// Only a sum that passes the greatest float on its way can depend on the order.
type Sum struct {
	parts     []float64
	nonFinite float64
}

// Add adds a number.
func (s *Sum) Add(x float64) {
	kept := 0
	for i := 0; i < len(s.parts) && x-x == 0; i++ {
		y := s.parts[i]
		high := x + y
		fromY := high - x
		if low := (x - (high - fromY)) + (y - fromY); low != 0 && high-high == 0 {
			s.parts[kept] = low
			kept++
		}
		x = high
	}
	if x-x != 0 {
		s.nonFinite += x
		return
	}
	s.parts = append(s.parts[:kept], x)
}

// Parts returns a few numbers whose exact sum is this one.
func (s *Sum) Parts() []float64 {
	if s.nonFinite != 0 {
		return []float64{s.Total()}
	}
	return slices.Clone(s.parts)
}

// Total returns the sum, rounded to the nearest float.
func (s *Sum) Total() float64 {
	if math.IsNaN(s.nonFinite) {
		return math.NaN()
	} else if s.nonFinite != 0 {
		return s.nonFinite
	}
	total := new(big.Float).SetPrec(exactBits)
	for _, part := range s.parts {
		total.Add(total, big.NewFloat(part))
	}
	rounded, _ := total.Float64()
	return rounded
}
