package weather

import (
	"errors"
	"math"

	"github.com/sanguine-graph/sanguine/graphs"
)

const (
	leastSqueeze = 0.1  // of a degree of longitude, so that cells at a pole stay finite
	leastHeight  = 1e-9 // of a cell, in degrees
)

// gridOver covers places with cells that are square at their middle latitude, row by row
// from the north-west. A cell takes the mean of the stations within it.
func gridOver(places []place, side int) (*graphs.Graph, []place, error) {
	south, north := extent(places, func(p place) float64 { return p.latitude })
	longitude := unbrokenLongitude(places)
	west, east := extent(places, longitude)
	squeeze := max(leastSqueeze, math.Cos((south+north)/2*radiansPerDegree))
	height := max(north-south, (east-west)*squeeze) / float64(side-1)
	if height < leastHeight {
		return nil, nil, errors.New("a grid needs readings from more than one place")
	}
	width := height / squeeze
	rowOf := func(latitude float64) int { return int(math.Round((north - latitude) / height)) }
	columnOf := func(longitude float64) int { return int(math.Round((longitude - west) / width)) }
	rows := rowOf(south) + 1
	columns := columnOf(east) + 1
	decimals := max(1, 2-int(math.Floor(math.Log10(height)))) // enough to tell cells apart

	b := graphs.NewBuilder(false)
	cells := make([]place, rows*columns)
	for v := range cells {
		row := v / columns
		column := v % columns
		cells[v] = place{latitude: max(-90, north-float64(row)*height), longitude: west + float64(column)*width, reading: math.NaN()}
		b.AddVertex(placeName(cells[v], decimals))
		if column > 0 {
			b.AddEdge(v-1, v)
		}
		if row > 0 {
			b.AddEdge(v-columns, v)
		}
	}
	for _, p := range places {
		cells[rowOf(p.latitude)*columns+columnOf(longitude(p))].record(p.reading)
	}
	g, err := b.Build()
	return g, cells, err
}

// unbrokenLongitude counts from 0 to 360, or from -180 to 180, where that halves the places' span.
func unbrokenLongitude(places []place) func(place) float64 {
	best := func(p place) float64 { return p.longitude }
	for _, other := range []func(place) float64{
		func(p place) float64 { return math.Mod(p.longitude+360, 360) },
		func(p place) float64 { return math.Remainder(p.longitude, 360) },
	} {
		west, east := extent(places, best)
		low, high := extent(places, other)
		if high-low < (east-west)/2 {
			best = other
		}
	}
	return best
}

func extent(places []place, of func(place) float64) (low, high float64) {
	low = math.Inf(1)
	high = math.Inf(-1)
	for _, p := range places {
		low = min(low, of(p))
		high = max(high, of(p))
	}
	return low, high
}
