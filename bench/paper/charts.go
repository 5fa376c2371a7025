package paper

import (
	"fmt"

	"github.com/sanguine-graph/sanguine/bench/figures"
)

func (o Outcome) charts() []figures.Chart {
	if o.timesDetection() {
		return []figures.Chart{o.detectionChart()}
	}
	benefit := figures.Chart{
		Name: o.Name + "-benefit", Title: o.Title, Unit: "x",
		Subtitle: "Throughput of the weak store with monitors, over a strong one without.",
	}
	throughput := figures.Chart{
		Name: o.Name + "-throughput", Title: o.Title, Unit: "/s", OwnScales: len(o.Comparisons) > 1,
		Subtitle: "Committed updates a second (conjunctive: GETs and PUTs).",
	}
	for _, c := range o.Comparisons {
		if c.Workload == conjunctive && c.WAN != "" {
			benefit.OwnScales = true // its benefit would dwarf the others
		}
		benefits, rates := figures.Group{Heading: c.String()}, figures.Group{Heading: c.String()}
		for i, store := range c.stores() {
			if cell := c.cell(store, false); cell != nil && cell.Benefit != nil {
				benefits.Bars = append(benefits.Bars, figures.Bar{Label: fmt.Sprint("Sanguine, over ", store), Value: *cell.Benefit, Ours: true})
			}
			if theirs := paper[c.Setup].benefit[i]; theirs != 0 {
				benefits.Bars = append(benefits.Bars, figures.Bar{Label: fmt.Sprint("the paper, over ", store), Value: figures.Exactly(1 + theirs/100)})
			}
		}
		for _, cell := range c.Cells {
			rates.Bars = append(rates.Bars, figures.Bar{Label: cell.String(), Value: cell.Throughput, Ours: !cell.Store.Strong()})
		}
		benefit.Groups, throughput.Groups = append(benefit.Groups, benefits), append(throughput.Groups, rates)
	}
	return []figures.Chart{benefit, throughput}
}

func (o Outcome) detectionChart() figures.Chart {
	chart := figures.Chart{Name: o.Name, Title: o.Title, Subtitle: "The share of violations, by the time from their beginning to their report.", Unit: "%"}
	names, all := o.detections()
	for i, d := range all {
		group := figures.Group{Heading: fmt.Sprintf("%s: %s violations", names[i], figures.Count(d.total()))}
		for span, label := range latencySpans {
			group.Bars = append(group.Bars, figures.Bar{Label: label, Value: figures.Exactly(d.percent(span)), Ours: i < len(o.Comparisons)})
		}
		chart.Groups = append(chart.Groups, group)
	}
	return chart
}
