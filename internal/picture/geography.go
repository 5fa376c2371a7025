package picture

import (
	"math"
	"slices"
	"strconv"

	"github.com/sanguine-graph/sanguine/graphs"
)

const (
	graticuleLines = 6   // about so many each way
	leastSqueeze   = 0.1 // of longitudes, which would vanish at a pole
)

// A graticuleLine is a parallel or a meridian, labelled at its start.
type graticuleLine struct {
	from, to Point
	label    string
}

// parsePlaces returns each vertex's longitude and latitude, or nil unless every
// name is "latitude,longitude". Pairs of whole numbers alone are not taken for places.
func parsePlaces(g *graphs.Graph) []Point {
	var places []Point
	fractional := false
	for v := range g.NumVertices() {
		first, second := splitPair(g.Name(v))
		latitude, latitudeErr := strconv.ParseFloat(first, 64)
		longitude, longitudeErr := strconv.ParseFloat(second, 64)
		onEarth := math.Abs(latitude) <= 90 && math.Abs(longitude) <= 360
		if latitudeErr != nil || longitudeErr != nil || !onEarth {
			return nil
		}
		fractional = fractional || latitude != math.Trunc(latitude) || longitude != math.Trunc(longitude)
		places = append(places, Point{longitude, latitude})
	}
	if !fractional {
		return nil
	}
	return places
}

// placeOnMap uses an equirectangular projection that is true at the middle latitude.
func (l *Layout) placeOnMap(places []Point) {
	places = acrossDateLine(places)
	low, high := bounds(places)
	squeeze := max(leastSqueeze, math.Cos((low.Y+high.Y)/2*math.Pi/180))
	projected := make([]Point, len(places))
	for v, p := range places {
		projected[v] = Point{p.X * squeeze, p.Y}
	}
	toPixels := l.place(projected)
	for _, latitude := range roundNumbers(low.Y, high.Y, graticuleLines) {
		y := toPixels(Point{0, latitude}).Y
		l.graticule = append(l.graticule, graticuleLine{Point{0, y}, Point{l.Width, y}, degrees(latitude, "N", "S")})
	}
	for _, longitude := range roundNumbers(low.X, high.X, graticuleLines) {
		x := toPixels(Point{longitude * squeeze, 0}).X
		l.graticule = append(l.graticule, graticuleLine{Point{x, l.Height}, Point{x, 0}, degrees(math.Remainder(longitude, 360), "E", "W")})
	}
}

// acrossDateLine joins places on both sides of longitude 180, if that halves their span.
func acrossDateLine(places []Point) []Point {
	shifted := slices.Clone(places)
	for v, p := range shifted {
		shifted[v].X = math.Mod(p.X+360, 360)
	}
	span := func(points []Point) float64 {
		low, high := bounds(points)
		return high.X - low.X
	}
	if span(shifted) < span(places)/2 {
		return shifted
	}
	return places
}

func degrees(angle float64, positive, negative string) string {
	if angle < 0 {
		return formatNumber(-angle) + "°" + negative
	}
	return formatNumber(angle) + "°" + positive
}
