package paper

import (
	"math"
	"slices"
	"time"
)

// ConjunctiveResult is a run's figures.
type ConjunctiveResult struct {
	Seconds    float64 `json:"seconds"`
	Gets       int     `json:"gets"`
	Puts       int     `json:"puts"`
	Throughput float64 `json:"operations_per_second"`

	Planted    int `json:"planted"`         // times that all of a conjunction's conjuncts were made true
	Violations int `json:"violations"`      // reported, also of Conjunctive.Predicates
	Unknown    int `json:"unknown_reports"` // of spans that the monitors could not check

	Latency Latency `json:"latency_ms"`
}

// Latency is the time from a violation's beginning to its report, in milliseconds.
type Latency struct {
	Mean   float64      `json:"mean"`
	Median float64      `json:"median"`
	P999   float64      `json:"p99_9"`
	Most   float64      `json:"most"`
	Table  []LatencyRow `json:"table"` // the paper's Table III
}

// LatencyRow counts the violations that took at least From, and less than the next row's.
type LatencyRow struct {
	From    float64 `json:"from"`
	Count   int     `json:"count"`
	Percent float64 `json:"percent"`
}

func summarizeLatencies(latencies []time.Duration) Latency {
	l := Latency{Table: []LatencyRow{{From: 0}, {From: 50}, {From: 1000}, {From: 10_000}}}
	if len(latencies) == 0 {
		return l
	}
	slices.Sort(latencies)
	total := float64(len(latencies))
	row := 0
	for _, latency := range latencies {
		for row+1 < len(l.Table) && milliseconds(latency) >= l.Table[row+1].From {
			row++
		}
		l.Table[row].Count++
		l.Table[row].Percent = 100 * float64(l.Table[row].Count) / total
		l.Mean += milliseconds(latency) / total
	}
	quantile := func(share float64) float64 { return milliseconds(latencies[int(math.Ceil(share*total))-1]) }
	l.Median = quantile(0.5)
	l.P999 = quantile(0.999)
	l.Most = quantile(1)
	return l
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }
