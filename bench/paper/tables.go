package paper

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/sanguine-graph/sanguine/bench/figures"
)

const caveats = `The WAN is emulated, in one process. The paper's figures come from other hardware and an unbatched
store, and count its GETs and PUTs: compare ratios, not rates. Ours count committed updates, from a job's
planning to its result; for conjunctive, GETs and PUTs. Each is a median, with the range of the repeats.
A benefit is the weak store with monitors over a strong one without. The certifier is never off.
The paper's client awaits every replica and ours only R or W, which widens the benefit for conjunctive.
`

// Preamble says how, where and on what the figures were measured.
func (r *Results) Preamble() string {
	return fmt.Sprintf("## Sanguine beside the paper\n\n- Command: `%s`\n- Build: %s, run on %s\n- Machine: %s\n- Inputs: %s\n\n%s\n",
		r.Command, r.Sanguine, r.Date.Format(time.DateOnly), r.Machine, r.Inputs, caveats)
}

// Save writes paper.md, paper.json and the charts into a folder.
func (r *Results) Save(dir string) error {
	text := r.Preamble()
	var charts []figures.Chart
	for _, o := range r.Outcomes {
		text += o.Markdown()
		charts = append(charts, o.charts()...)
	}
	return figures.Save(dir, "paper", r, text, charts)
}

// Markdown returns the experiment's tables.
func (o Outcome) Markdown() string {
	if len(o.Ablations) > 0 {
		return o.ablationTable().Markdown()
	}
	if o.timesDetection() {
		return o.detectionTable().Markdown()
	}
	return o.benefitTable().Markdown() + o.runTable().Markdown()
}

func (o Outcome) timesDetection() bool { return o.Comparisons[0].Variants[0].Runs[0].Detection != nil }

func (o Outcome) benefitTable() figures.Table {
	t := figures.Table{Title: o.Title, Header: []string{"Setup", "Store", "Benefit", "Paper's", "Monitors' overhead", "Paper's"}}
	for _, c := range o.Comparisons {
		theirs := paper[c.Setup]
		setup := c.String()
		for i, store := range c.stores() {
			var benefit, theirBenefit, overhead, theirOverhead string
			if variant := c.variant(store, false); variant != nil && variant.Benefit != nil {
				benefit = variant.Benefit.Text("x")
				if theirs.benefit[i] != 0 {
					theirBenefit = figures.Number(1+theirs.benefit[i]/100) + "x"
				}
			}
			if variant := c.variant(store, true); variant != nil && variant.Overhead != nil {
				overhead = percentText(*variant.Overhead)
				if theirs.overhead[i] != "" {
					theirOverhead = theirs.overhead[i] + "%"
				}
			}
			if benefit+overhead != "" {
				t.Add(setup, store.String(), benefit, theirBenefit, overhead, theirOverhead)
				setup = ""
			}
		}
	}
	return t.WithoutEmptyColumns()
}

func percentText(s figures.Spread) string {
	if s.Least == s.Most {
		return fmt.Sprintf("%.1f%%", s.Median)
	}
	return fmt.Sprintf("%.1f%% (%.1f to %.1f)", s.Median, s.Least, s.Most)
}

func (o Outcome) runTable() figures.Table {
	t := figures.Table{
		Title:  "The runs of " + o.Name,
		Header: []string{"Setup", "Store", "Committed a second", "Paper's operations", "Seconds", "Round trips", "Aborted", "By region, %"},
	}
	for _, c := range o.Comparisons {
		setup := c.String()
		stores := c.stores()
		for _, variant := range c.Variants {
			var theirs, took, trips, aborted string
			if ops := paper[c.Setup].ops[slices.Index(stores[:], variant.Store)]; ops[0] > 0 && variant.Monitors {
				theirs = figures.Count(ops[0])
			} else if ops[1] > 0 {
				theirs = figures.Count(ops[1])
			}
			if c.Workload != conjunctive {
				seconds := figures.SpreadOf(variant.Runs, func(r Run) float64 { return r.Seconds })
				took = figures.Number(seconds.Median)
				aborted = percentText(figures.SpreadOf(variant.Runs, Run.abortedPercent))
				if trip := c.meanRoundTrip(); trip > 0 {
					trips = seconds.Map(func(s float64) float64 { return s / trip.Seconds() }).Text("")
					t.Note = fmt.Sprintf("A round trip is the mean between two regions, before any jitter: %s.", trip)
				}
			}
			t.Add(setup, variant.String(), variant.Throughput.Text(""), theirs, took, trips, aborted, regionShares(variant.Runs))
			setup = ""
		}
	}
	return t.WithoutEmptyColumns()
}

func regionShares(runs []Run) string {
	var shares []string
	for region := range runs[0].ByRegion {
		share := figures.SpreadOf(runs, func(r Run) float64 { return 100 * float64(r.ByRegion[region]) / float64(r.Committed) })
		shares = append(shares, fmt.Sprintf("%.0f", share.Median))
	}
	return strings.Join(shares, " / ")
}

func (d Detection) total() (total int) {
	for _, count := range d.Counts {
		total += count
	}
	return total
}

func (d Detection) percent(span int) float64 {
	return 100 * float64(d.Counts[span]) / float64(max(1, d.total()))
}

// detections returns ours and then the paper's, with their names.
func (o Outcome) detections() (names []string, all []Detection) {
	for _, c := range o.Comparisons {
		names = append(names, c.String())
		all = append(all, *c.Variants[0].Runs[0].Detection)
	}
	return append(names, "the paper, one region, N5, 10 clients"), append(all, paperLatency)
}

func (o Outcome) detectionTable() figures.Table {
	t := figures.Table{
		Title: o.Title, Header: slices.Concat([]string{"Setup", "Violations"}, latencySpans[:], []string{"Mean", "99.9% within", "Most"}),
		Note: "Across regions, the paper detects 99.9% within 5 s. Its table pools weak and strong stores; ours are on the weak one.",
	}
	names, all := o.detections()
	for i, d := range all {
		row := []string{names[i], figures.Count(d.total())}
		for span, count := range d.Counts {
			row = append(row, fmt.Sprintf("%s (%.3f%%)", figures.Count(count), d.percent(span)))
		}
		for _, milliseconds := range []float64{d.Mean, d.P999, d.Most} {
			row = append(row, "")
			if milliseconds > 0 {
				row[len(row)-1] = figures.Number(milliseconds) + " ms"
			}
		}
		t.Add(row...)
	}
	return t
}
