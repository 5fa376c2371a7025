package wan

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"
)

// Regions is the number of regions in every profile.
const Regions = 3

// Profile is a network's delays.
type Profile struct {
	oneWay [Regions][Regions]time.Duration
	jitter float64 // each delay grows by this share of a gamma sample
}

// Lookup returns a named profile.
func Lookup(name string) (Profile, error) {
	const ms = time.Millisecond
	switch name {
	case "aws": // Ohio, Oregon and Frankfurt, by the paper's round trips
		return triangle(0, 76*ms/2, 103*ms/2, 163*ms/2, 0), nil
	case "lab50":
		return triangle(ms, 50*ms, 50*ms, 50*ms, 0.2), nil
	case "lab100":
		return triangle(ms, 100*ms, 100*ms, 100*ms, 0.2), nil
	}
	return Profile{}, fmt.Errorf("unknown WAN profile %q: use aws, lab50 or lab100", name)
}

func triangle(local, ab, ac, bc time.Duration, jitter float64) Profile {
	return Profile{oneWay: [Regions][Regions]time.Duration{{local, ab, ac}, {ab, local, bc}, {ac, bc, local}}, jitter: jitter}
}

// OneWay returns the least delay between two regions.
func (p Profile) OneWay(from, to int) time.Duration { return p.oneWay[from][to] }

func (p Profile) sample(random *rand.Rand, from, to int) time.Duration {
	if p.jitter == 0 {
		return p.oneWay[from][to]
	}
	return time.Duration(float64(p.oneWay[from][to]) * (1 + p.jitter*gamma(random)))
}

// gamma draws from the paper's gamma distribution, of shape 0.8, by Jöhnk's method.
func gamma(random *rand.Rand) float64 {
	const shape = 0.8
	for {
		x := math.Pow(random.Float64(), 1/shape)
		y := math.Pow(random.Float64(), 1/(1-shape))
		if x+y <= 1 && x+y > 0 {
			return random.ExpFloat64() * x / (x + y)
		}
	}
}
