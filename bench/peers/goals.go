package main

import (
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/bench/figures"
)

// awsRoundTrip is the mean between the regions of --wan aws, in seconds.
const awsRoundTrip = 0.114

// A goal is a figure of a race, with the value that it must reach and the value to aim for.
// A time that has only an aim has a must of zero.
type goal struct {
	Measure  string         `json:"measure"`
	Must     float64        `json:"must"`
	Aim      float64        `json:"aim"`
	Measured figures.Spread `json:"measured,omitzero"`

	figure func(ours, rival []sample) figures.Spread
}

func speed(must, aim float64) goal {
	return goal{Measure: "speed over the rival's", Must: must, Aim: aim, figure: rivalOverOurs(sample.seconds)}
}

func duration(must, aim float64) goal {
	return goal{Measure: "time over the rival's", Must: must, Aim: aim, figure: oursOverRival(sample.seconds)}
}

func rivalDuration(must, aim float64) goal {
	return goal{Measure: "the rival's time over ours", Must: must, Aim: aim, figure: rivalOverOurs(sample.seconds)}
}

func memory(must, aim float64) goal {
	return goal{Measure: "memory over the rival's", Must: must, Aim: aim, figure: oursOverRival(sample.peakMiB)}
}

func timePerEdge(must, aim float64) goal {
	perEdge := func(s sample) float64 { return s.Seconds / float64(s.Edges) }
	return goal{Measure: "time per edge over the rival's", Must: must, Aim: aim, figure: oursOverRival(perEdge)}
}

func gibibytes(must, aim float64) goal {
	peak := func(ours, _ []sample) figures.Spread {
		return figures.SpreadOf(ours, func(s sample) float64 { return s.peakMiB() / 1024 })
	}
	return goal{Measure: "peak memory in GiB", Must: must, Aim: aim, figure: peak}
}

func roundTrips(must, aim float64) goal {
	count := func(ours, _ []sample) figures.Spread {
		return figures.SpreadOf(ours, func(s sample) float64 { return s.Seconds / awsRoundTrip })
	}
	return goal{Measure: "round trips of 114 ms", Must: must, Aim: aim, figure: count}
}

func oursOverRival(figure func(sample) float64) func(ours, rival []sample) figures.Spread {
	return func(ours, rival []sample) figures.Spread { return figures.Ratio(ours, rival, figure) }
}

func rivalOverOurs(figure func(sample) float64) func(ours, rival []sample) figures.Spread {
	return func(ours, rival []sample) figures.Spread { return figures.Ratio(rival, ours, figure) }
}

// measureGoals leaves them unmeasured if a contender was skipped or failed.
func (r *race) measureGoals() {
	if slices.ContainsFunc(r.Contenders, func(c *contender) bool { return !c.standing() }) {
		return
	}
	ours := r.Contenders[0]
	rival := r.Contenders[len(r.Contenders)-1]
	for i, g := range r.Goals {
		r.Goals[i].Measured = g.figure(ours.Runs, rival.Runs)
	}
}

// reaches reports whether the median is at a bar, or past it in the direction of the aim.
func (g goal) reaches(bar float64) bool {
	if g.Aim > g.Must && g.Must > 0 {
		return g.Measured.Median >= bar
	}
	return g.Measured.Median <= bar
}

func (g goal) reached() string {
	switch {
	case g.Measured == figures.Spread{}:
		return "not measured"
	case g.reaches(g.Aim):
		return "the aim"
	case g.Must == 0:
		return "not the aim"
	case g.reaches(g.Must):
		return "the must"
	}
	return "NEITHER"
}

func goalsTable(races []*race) figures.Table {
	t := figures.Table{Title: "Goals", Header: []string{"Row", "Measure", "Measured", "Must", "Aim", "Reached"}}
	for _, r := range races {
		for _, g := range r.Goals {
			must := ""
			if g.Must > 0 {
				must = fmt.Sprint(g.Must)
			}
			t.Add(r.Title, g.Measure, g.Measured.Text(""), must, fmt.Sprint(g.Aim), g.reached())
		}
	}
	return t
}
