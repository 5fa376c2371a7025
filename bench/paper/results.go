package paper

import (
	"time"

	"github.com/sanguine-graph/sanguine/bench/figures"
	"github.com/sanguine-graph/sanguine/runtime/env/wan"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const resultsVersion = 1

// Results are all that an invocation measured.
type Results struct {
	Version  int             `json:"version"`
	Sanguine string          `json:"sanguine"`
	Command  string          `json:"command"`
	Date     time.Time       `json:"date"`
	Machine  figures.Machine `json:"machine"`
	Inputs   string          `json:"inputs"`
	Outcomes []Outcome       `json:"experiments"`
}

// Outcome is one experiment's.
type Outcome struct {
	Name        string       `json:"name"`
	Title       string       `json:"title"`
	Comparisons []Comparison `json:"comparisons"`
	Ablations   []Ablation   `json:"ablations,omitempty"`
}

// Comparison holds the runs that took turns.
type Comparison struct {
	Setup
	Variants []Variant `json:"cells"`
}

// Variant is a store with or without monitors. A strong store runs in sequential mode, and a weak one in optimistic mode.
type Variant struct {
	Store      job.Quorum     `json:"store"`
	Monitors   bool           `json:"monitors"`
	Throughput figures.Spread `json:"committed_per_second"`
	// Benefit is the throughput of the weak store with monitors over this strong one's without.
	Benefit *figures.Spread `json:"benefit,omitempty"`
	// Overhead is the percentage of throughput that this variant's monitors cost.
	Overhead *figures.Spread `json:"overhead_percent,omitempty"`
	Runs     []Run           `json:"runs"`
}

func (c Variant) String() string {
	if c.Monitors {
		return c.Store.String() + " monitored"
	}
	return c.Store.String()
}

func (c Variant) mode() job.Mode {
	if c.Store.Strong() {
		return job.Sequential
	}
	return job.Optimistic
}

// Run is one checked run. The conjunctive workload has no updates, and counts its GETs and PUTs as committed.
type Run struct {
	Seconds       float64    `json:"seconds"`
	Committed     uint64     `json:"committed"`
	Aborted       uint64     `json:"aborted"`
	LockConflicts uint64     `json:"lock_conflicts"`
	Violations    uint64     `json:"violations"`
	ByRegion      []uint64   `json:"committed_by_region,omitempty"`
	Detection     *Detection `json:"detection,omitempty"`

	// In an ablation.
	Ran   uint64 `json:"ran,omitempty"`
	Wrong bool   `json:"wrong,omitempty"` // the result failed its check, as one that is not certified may
}

// Detection is how long violations took to be reported.
type Detection struct {
	Counts [4]int  `json:"counts"` // under 50 ms, 1 s and 10 s, and the rest
	Mean   float64 `json:"mean_ms"`
	P999   float64 `json:"p99_9_ms"`
	Most   float64 `json:"most_ms"`
}

func (r Run) throughput() float64 { return float64(r.Committed) / r.Seconds }

func (r Run) abortedPercent() float64 {
	return 100 * float64(r.Aborted) / float64(r.Aborted+r.Committed)
}

// summarize works out each variant's figures. The first variant is the weak store with monitors.
func (c *Comparison) summarize() {
	for i := range c.Variants {
		variant := &c.Variants[i]
		variant.Throughput = figures.SpreadOf(variant.Runs, Run.throughput)
		if !variant.Monitors && variant.Store.Strong() {
			variant.Benefit = new(figures.Ratio(c.Variants[0].Runs, variant.Runs, Run.throughput))
		}
		if bare := c.variant(variant.Store, false); variant.Monitors && bare != nil {
			kept := figures.Ratio(variant.Runs, bare.Runs, Run.throughput)
			variant.Overhead = new(kept.Map(func(share float64) float64 { return 100 * (1 - share) }))
		}
	}
}

func (c *Comparison) variant(store job.Quorum, monitors bool) *Variant {
	for i, variant := range c.Variants {
		if variant.Store == store && variant.Monitors == monitors {
			return &c.Variants[i]
		}
	}
	return nil
}

// meanRoundTrip is between two regions, before jitter. It is zero without a WAN.
func (s Setup) meanRoundTrip() (mean time.Duration) {
	profile, err := wan.Lookup(s.WAN)
	if err != nil {
		return 0
	}
	for from := range wan.Regions {
		mean += 2 * profile.OneWay(from, (from+1)%wan.Regions)
	}
	return mean / wan.Regions
}
