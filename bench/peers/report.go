package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/sanguine-graph/sanguine/bench/figures"
)

const reportVersion = 1

const method = `Unless a note says otherwise, each figure is for a whole process, from its start to its result on disk: the median, with the range of
the repeats. Contenders take turns, and every result is checked afterwards. Sanguine has default flags unless
others are shown, so its time includes three replicas, the monitors, a synced journal and its own check.
A ratio is the row's figure over that of the first row for its graph.
`

type report struct {
	Version  int             `json:"version"`
	Command  string          `json:"command"`
	Date     time.Time       `json:"date"`
	Machine  figures.Machine `json:"machine"`
	Versions []string        `json:"versions"`
	Sections []outcome       `json:"sections"`
}

// outcome is a section's.
type outcome struct {
	Name  string  `json:"name"`
	Title string  `json:"title"`
	Note  string  `json:"note,omitempty"`
	Races []*race `json:"races"`
}

func (b *bench) newReport(ctx context.Context) (*report, error) {
	ours, ourErr := b.output(ctx, b.program("sanguine"), "--version")
	gonum, gonumErr := b.output(ctx, "go", "list", "-m", "gonum.org/v1/gonum")
	r := &report{
		Version: reportVersion, Command: strings.Join(append([]string{"go -C bench/peers run ."}, os.Args[1:]...), " "),
		Date: time.Now().UTC().Truncate(time.Second), Machine: figures.ThisMachine(),
		Versions: []string{strings.TrimSpace(string(ours)), strings.TrimSpace(string(gonum))},
	}
	for _, p := range b.found {
		r.Versions = append(r.Versions, fmt.Sprintf("Python %s (networkx %s, SciPy %s, igraph %s)",
			p.Python, cmp.Or(p.NetworkX, "absent"), cmp.Or(p.SciPy, "absent"), cmp.Or(p.Igraph, "absent")))
	}
	r.Versions = slices.Compact(r.Versions)
	return r, cmp.Or(ourErr, gonumErr)
}

func (r *report) preamble() string {
	return fmt.Sprintf("## Sanguine beside its peers\n\n- Command: `%s`, run on %s\n- Machine: %s\n- Versions: %s\n\n%s\n",
		r.Command, r.Date.Format(time.DateOnly), r.Machine, strings.Join(r.Versions, "; "), method)
}

func (r *report) save(dir string) error {
	text := r.preamble()
	var charts []figures.Chart
	for _, o := range r.Sections {
		text = text + o.markdown()
		charts = append(charts, o.chart())
	}
	return figures.Save(dir, "peers", r, text, charts)
}

func (r *report) failures() (err error) {
	for _, o := range r.Sections {
		for _, race := range o.Races {
			for _, c := range race.Contenders {
				if c.Failed != "" {
					err = errors.Join(err, fmt.Errorf("%s failed on %s: %s", c.Name, race.Title, c.Failed))
				}
			}
		}
	}
	return err
}

func (o outcome) markdown() string {
	t := figures.Table{
		Title: o.Title, Note: o.Note,
		Header: []string{"Graph", "Contender", "Time", "Ratio", "CPU", "Vertices a second", "Peak memory", "Ratio", "Result"},
	}
	for _, r := range o.Races {
		title := r.Title
		for _, c := range r.Contenders {
			t.Add(append([]string{title, c.Name}, c.cells(r.slowestRate())...)...)
			title = ""
		}
	}
	return t.WithoutEmptyColumns().Markdown() + goalsTable(o.Races).Markdown()
}

func (c *contender) rate() float64 { return float64(c.Vertices) / c.Seconds.Median }

// slowestRate is zero unless the graphs differ in size, where times do not compare and rates do.
func (r *race) slowestRate() float64 {
	slowest := math.Inf(1)
	differ := false
	for _, c := range r.Contenders {
		if c.standing() {
			slowest = min(slowest, c.rate())
			differ = differ || c.Vertices != r.Contenders[0].Vertices
		}
	}
	if !differ {
		return 0
	}
	return slowest
}

func (c *contender) cells(slowestRate float64) []string {
	var timeRatio, cpu, rate, peak, memoryRatio string
	switch {
	case c.Skipped != "":
		return []string{"", "", "", "", "", "", "skipped: " + c.Skipped}
	case c.Failed != "":
		return []string{"", "", "", "", "", "", "failed: " + c.Failed}
	case c.TimeRatio.Median > 0:
		timeRatio = c.TimeRatio.Text("x")
	}
	if c.MemoryRatio.Median > 0 {
		memoryRatio = figures.Number(c.MemoryRatio.Median) + "x"
	}
	if c.PeakMiB.Median > 0 {
		cpu = figures.Number(c.CPUSeconds.Median) + " s"
		peak = c.PeakMiB.Text(" MiB")
	}
	if slowestRate > 0 {
		rate = figures.Number(c.rate())
		if c.rate() > slowestRate {
			rate += " (" + figures.Number(c.rate()/slowestRate) + "x the slowest)"
		}
	}
	var results []string
	for _, s := range c.Runs {
		results = append(results, s.Result)
	}
	slices.Sort(results)
	return []string{timeText(c.Seconds), timeRatio, cpu, rate, peak, memoryRatio, strings.Join(slices.Compact(results), ", ")}
}

func timeText(seconds figures.Spread) string {
	const leastSeconds = 0.1
	if seconds.Median >= leastSeconds {
		return seconds.Text(" s")
	}
	return seconds.Map(func(s float64) float64 { return 1000 * s }).Text(" ms")
}

func (o outcome) chart() figures.Chart {
	chart := figures.Chart{
		Name: o.Name, Title: o.Title, Unit: " s", OwnScales: len(o.Races) > 1,
		Subtitle: "Seconds. Lower is better.",
	}
	for _, r := range o.Races {
		group := figures.Group{Heading: r.Title}
		for _, c := range r.Contenders {
			if c.standing() {
				group.Bars = append(group.Bars, figures.Bar{Label: c.Name, Value: c.Seconds, Ours: c.ours})
			}
		}
		if len(group.Bars) > 0 {
			chart.Groups = append(chart.Groups, group)
		}
	}
	return chart
}
