package weather

import (
	"cmp"
	"fmt"
	"math"

	"github.com/sanguine-graph/sanguine/framework"
)

const (
	fillSteps        = 100_000
	fillTolerance    = 1e-4
	defaultNeighbors = 6
	minGrid          = 3
	maxGrid          = 1000
)

// A place is a station, or a gap if its reading is NaN.
type place struct {
	latitude, longitude float64
	reading             float64
	readings            int // that were averaged
}

func (p *place) record(reading float64) {
	if math.IsNaN(reading) {
		return
	}
	p.readings++
	if p.readings == 1 {
		p.reading = reading
	}
	p.reading += (reading - p.reading) / float64(p.readings)
}

// Columns describes a table of readings.
func (Program) Columns() []framework.Column {
	return []framework.Column{
		{Param: "latitude", Numeric: true, Names: []string{"latitude", "lat", "latitude_deg", "lat_deg", "decimal_latitude"}},
		{Param: "longitude", Numeric: true, Names: []string{"longitude", "lon", "lng", "long", "longitude_deg", "lon_deg", "decimal_longitude"}},
		{Param: "reading", Numeric: true, Names: []string{
			"reading", "value", "temperature", "temp", "air_temperature", "air_temperature_c", "temperature_c", "temp_c", "temp_f", "tavg",
		}},
	}
}

// Load builds a graph of the table's places, or a grid over them, and sets the program to fill its gaps.
func (p Program) Load(rows *framework.Table) (*framework.Loaded[Cell], error) {
	if p.Grid != 0 && (p.Grid < minGrid || p.Grid > maxGrid) {
		return nil, fmt.Errorf("grid is %d, and must be from %d to %d", p.Grid, minGrid, maxGrid)
	}
	if p.Neighbors < 0 {
		return nil, fmt.Errorf("neighbors is %d, and must not be negative", p.Neighbors)
	}
	places, repeats, err := readPlaces(rows)
	if err != nil {
		return nil, err
	}
	p.Hold = true
	p.Tolerance = cmp.Or(p.Tolerance, fillTolerance)
	if p.Steps == 0 || p.Steps == defaultSteps {
		p.Steps = fillSteps
	}
	loaded := &framework.Loaded[Cell]{Program: p}
	if repeats > 0 {
		loaded.Notes = []string{fmt.Sprintf("readings at the same place were averaged: %d rows gave %d places", len(places)+repeats, len(places))}
	}
	if p.Grid > 0 {
		loaded.Graph, places, err = gridOver(places, p.Grid)
	} else {
		loaded.Graph, err = joinNearest(places, cmp.Or(p.Neighbors, defaultNeighbors))
	}
	for _, at := range places {
		loaded.Input = append(loaded.Input, at.reading)
	}
	return loaded, err
}

func readPlaces(rows *framework.Table) (places []place, repeats int, err error) {
	seen := map[[2]float64]int{}
	known := false
	for rows.Next() {
		latitude := rows.Number(0)
		longitude := rows.Number(1)
		reading := rows.Number(2)
		onEarth := math.Abs(latitude) <= 90 && math.Abs(longitude) <= 360
		if !onEarth {
			return nil, 0, rows.Errorf("latitude %q and longitude %q are no place on Earth: they must be degrees, within ±90 and ±360", rows.Text(0), rows.Text(1))
		}
		if math.IsInf(reading, 0) {
			return nil, 0, rows.Errorf("the reading %q is not finite", rows.Text(2))
		}
		at, repeated := seen[[2]float64{latitude, longitude}]
		if repeated {
			repeats++
		} else {
			at = len(places)
			places = append(places, place{latitude: latitude, longitude: longitude, reading: math.NaN()})
			seen[[2]float64{latitude, longitude}] = at
		}
		places[at].record(reading)
		known = known || !math.IsNaN(reading)
	}
	if !known {
		return nil, 0, rows.Errorf("the table has no reading to fill its gaps from")
	}
	return places, repeats, nil
}
