package picture

import (
	"fmt"
	"math"
)

// A Color is 0xRRGGBB. It prints, in JSON too, as CSS does: "#rrggbb".
type Color uint32

func (c Color) String() string { return fmt.Sprintf("#%06x", uint32(c)) }

// MarshalText implements [encoding.TextMarshaler].
func (c Color) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// RGBA implements [image/color.Color].
func (c Color) RGBA() (r, g, b, a uint32) {
	return uint32(c>>16&0xff) * 0x101, uint32(c>>8&0xff) * 0x101, uint32(c&0xff) * 0x101, 0xffff
}

// NoValue is the colour of a vertex that is unreachable, infinite or not a number.
const NoValue Color = 0x566074

const (
	background Color = 0x0e1320
	rule       Color = 0x263046
	faintInk   Color = 0x94a0b8
	ink        Color = 0xeef1f7
	edgeInk    Color = 0x8fa3cc
)

// The first categories differ in lightness as well as hue, for colour-blind readers.
var categoryColors = []Color{
	0x3d9bff, 0xff5470, 0xffc93c, 0x2fd6a8, 0xb185ff, 0xff8f3f,
	0x9be7ff, 0xffa8dc, 0xa5d943, 0x6467f0, 0xc9a27e, 0xd942c0,
}

// CategoryColor returns the colour of the i-th category. It shows on light and dark.
func CategoryColor(i int) Color {
	if i < len(categoryColors) {
		return categoryColors[i]
	}
	// Steps of the golden angle keep each hue far from those just before it.
	hue := float64(i) * math.Pi * (3 - math.Sqrt(5))
	lightness := 0.52 + 0.11*float64(i%3)
	channel := func(phase float64) float64 {
		return 255 * min(1, lightness+0.33*math.Cos(hue-phase*2*math.Pi/3))
	}
	return rgb(channel(0), channel(1), channel(2))
}

// The ramp grows steadily lighter, so that it reads in grey too.
var rampStops = []Color{0x3436a8, 0x6a3bc4, 0xa542b8, 0xd94f94, 0xf76f68, 0xff9b4a, 0xffcb52, 0xfdf6a0}

// RampColor returns the colour of a scale at t, from 0 to 1.
func RampColor(t float64) Color {
	at := min(max(t, 0), 1) * float64(len(rampStops)-1)
	i := min(int(at), len(rampStops)-2)
	return blend(rampStops[i], rampStops[i+1], at-float64(i))
}

func blend(from, to Color, t float64) Color {
	channel := func(shift int) float64 {
		return float64(from>>shift&0xff)*(1-t) + float64(to>>shift&0xff)*t
	}
	return rgb(channel(16), channel(8), channel(0))
}

func rgb(r, g, b float64) Color { return Color(r+0.5)<<16 | Color(g+0.5)<<8 | Color(b+0.5) }
