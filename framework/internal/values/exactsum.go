package values

import (
	"math"
	"math/big"
)

// Every float64 is a whole multiple of 2^leastExponent, so a sum is one long whole number.
// It is kept in digits of digitBits, each in an int64 with room for many carries.
const (
	mantissaBits  = 52
	exponentMask  = 0x7ff
	leastExponent = -1074
	digitBits     = 32
	digitMask     = 1<<digitBits - 1
	digits        = 68
	// carryEvery additions cannot overflow a digit.
	carryEvery = 1 << 30
)

// ExactSum adds floats with no rounding until the end, so that their order cannot change the total.
// Its zero value is zero.
type ExactSum struct {
	digits    [digits]int64
	added     int
	nonFinite float64
}

// Add adds a number.
func (s *ExactSum) Add(x float64) {
	bits := math.Float64bits(x)
	exponent := bits >> mantissaBits & exponentMask
	mantissa := bits & (1<<mantissaBits - 1)
	switch exponent {
	case exponentMask:
		s.nonFinite += x
		return
	case 0: // a subnormal number has no hidden bit
	default:
		mantissa |= 1 << mantissaBits
		exponent--
	}
	sign := 1 | int64(bits)>>63
	at := exponent / digitBits
	shift := exponent % digitBits
	rest := mantissa >> (digitBits - shift)
	s.digits[at] += sign * int64(mantissa<<shift&digitMask)
	s.digits[at+1] += sign * int64(rest&digitMask)
	s.digits[at+2] += sign * int64(rest>>digitBits)
	s.added++
	if s.added%carryEvery == 0 {
		s.carry()
	}
}

// carry leaves each digit but the last from 0 to digitMask. The last has the sign.
func (s *ExactSum) carry() {
	for i := range digits - 1 {
		s.digits[i+1] += s.digits[i] >> digitBits
		s.digits[i] &= digitMask
	}
}

// magnitude returns the sum's digits without its sign. Equal sums have equal digits.
func (s ExactSum) magnitude() (_ [digits]int64, sign float64) {
	s.carry()
	if s.digits[digits-1] >= 0 {
		return s.digits, 1
	}
	for i := range s.digits {
		s.digits[i] = -s.digits[i]
	}
	s.carry()
	return s.digits, -1
}

// Parts returns a few numbers whose exact sum is this one, or none if nothing was added.
// Only a sum past the greatest float has no such parts, and gives an infinite one.
func (s *ExactSum) Parts() (parts []float64) {
	if s.nonFinite != 0 {
		return []float64{s.Total()}
	}
	magnitude, sign := s.magnitude()
	for i, digit := range magnitude {
		if digit != 0 {
			parts = append(parts, sign*math.Ldexp(float64(digit), i*digitBits+leastExponent))
		}
	}
	if parts == nil && s.added > 0 {
		return []float64{0}
	}
	return parts
}

// Total returns the sum, rounded to the nearest float.
func (s *ExactSum) Total() float64 {
	if math.IsNaN(s.nonFinite) {
		return math.NaN()
	}
	if s.nonFinite != 0 {
		return s.nonFinite
	}
	magnitude, sign := s.magnitude()
	whole := new(big.Int)
	for i := digits - 1; i >= 0; i-- {
		whole.Lsh(whole, digitBits)
		whole.Add(whole, big.NewInt(magnitude[i]))
	}
	exact := new(big.Float).SetInt(whole)
	rounded, _ := exact.SetMantExp(exact, leastExponent).Float64()
	return sign * rounded
}
