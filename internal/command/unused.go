package command

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// weightedParam is the parameter of an app that can count weights or not.
const weightedParam = "weighted"

func canWeigh(app program.App) bool {
	return slices.ContainsFunc(app.Info().Params, func(p program.Param) bool { return p.Name == weightedParam && p.Type == "bool" })
}

// asksForWeights reports whether the user showed that weights matter.
func (f *graphFlags) asksForWeights() bool {
	return f.Weight != "none" && f.Weight+f.Repeated != "" || f.Repeated == "count" || f.Repeated == "sum"
}

// repeatsNote says how weights that differed were merged, or is empty.
func repeatsNote(g *graphs.Graph, f *graphFlags) string {
	source := g.Source()
	if source.DifferingRepeats == 0 {
		return ""
	}
	done := map[string]string{
		"first": "the first was kept", "last": "the last was kept", "min": "the least was kept",
		"max": "the greatest was kept", "sum": "they were added up", "count": "the repeats were counted instead",
	}
	note := fmt.Sprintf("%s listed with different weights, and %s", counted(source.DifferingRepeats, "edge is", "edges are"), done[source.Repeated])
	if f.Repeated != "" {
		return note
	}
	note += "; --repeated takes first, last, min, max, sum or count"
	if !g.Directed() && !f.Undirected {
		note += ", and --directed keeps the two directions apart"
	}
	return note
}

// weightsNote tells of weights that the user may have meant and the app will not use, or is empty.
func weightsNote(r *request, needs program.Needs, g *graphs.Graph) string {
	app := r.app.Info().Name
	source := g.Source()
	_, chosen := r.params[weightedParam]
	switch {
	case !needs.Declared:
	case needs.Weights && !g.Weighted() && r.input.Weight == "":
		advised := slices.ContainsFunc(source.Notes, func(note string) bool { return strings.Contains(note, "--weight") })
		if name := likelyWeight(source.NumericEdgeAttributes); name != "" && !advised {
			return fmt.Sprintf("the edges have no weight, so %s counts each as 1; pass --weight %s to use that attribute", app, table.ShellWord(name))
		}
	case needs.Weights || !g.Weighted() || chosen:
	case canWeigh(r.app):
		return fmt.Sprintf("%s leaves the edges' weights out; pass --weight %s to count them", app, weightArgument(source))
	case r.input.asksForWeights() && !r.input.savesGraph():
		return app + " does not use weights, so --weight and --repeated change nothing"
	}
	return ""
}

// likelyWeight picks among the names of numeric attributes, and passes over identifiers and dates.
func likelyWeight(names []string) string {
	for _, hint := range []string{"length", "dist", "cost", "duration", "traveltime", "weight", "capacity"} {
		for _, name := range names {
			if strings.Contains(table.Fold(name), hint) {
				return name
			}
		}
	}
	for _, name := range names {
		folded := table.Fold(name)
		isLabel := func(end string) bool { return strings.HasSuffix(folded, end) }
		if !slices.ContainsFunc([]string{"id", "key", "index", "timestamp", "year", "date"}, isLabel) && !strings.HasPrefix(folded, "column") {
			return name
		}
	}
	return ""
}

// weightArgument is what --weight takes to pick the weights that a graph has already.
func weightArgument(source graphs.Source) string {
	fallback := "weight"
	if slices.Contains([]string{"edgelist", "csv", "tsv", "konect", "graphalytics"}, source.Format) {
		fallback = "3"
	}
	return table.ShellWord(cmp.Or(source.Weight, fallback))
}
