package paper

import (
	"fmt"

	"github.com/sanguine-graph/sanguine/bench/figures"
)

func (o Outcome) charts() []figures.Chart {
	if len(o.Ablations) > 0 {
		return nil
	}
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
		benefits := figures.Group{Heading: c.String()}
		rates := figures.Group{Heading: c.String()}
		for i, store := range c.stores() {
			if variant := c.variant(store, false); variant != nil && variant.Benefit != nil {
				benefits.Bars = append(benefits.Bars, figures.Bar{Label: fmt.Sprint("Sanguine, over ", store), Value: *variant.Benefit, Ours: true})
			}
			if theirs := paper[c.Setup].benefit[i]; theirs != 0 {
				benefits.Bars = append(benefits.Bars, figures.Bar{Label: fmt.Sprint("the paper, over ", store), Value: figures.Exactly(1 + theirs/100)})
			}
		}
		for _, variant := range c.Variants {
			rates.Bars = append(rates.Bars, figures.Bar{Label: variant.String(), Value: variant.Throughput, Ours: !variant.Store.Strong()})
		}
		benefit.Groups = append(benefit.Groups, benefits)
		throughput.Groups = append(throughput.Groups, rates)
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
