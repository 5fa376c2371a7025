package command

import (
	"encoding/json"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/sanguine-graph/sanguine/graphs"
)

func (t *tool) infoCommand() *cobra.Command {
	var reading graphFlags
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "info GRAPH",
		Short:   "Show what a graph file holds",
		Example: t.examples("info social.edgelist", "info edges.csv --source from --target to --json"),
		Args:    argumentsOfUse,
		RunE: func(cmd *cobra.Command, args []string) error {
			g, err := interruptible(cmd.Context(), func() (*graphs.Graph, error) { return t.loadGraph(args[0], &reading) })
			if err != nil {
				return err
			}
			if asJSON {
				return printJSON(graphs.Summarize(g))
			}
			printSummary(graphs.Summarize(g))
			return nil
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "write one JSON object")
	reading.register(cmd.Flags())
	return cmd
}

func printJSON[T any](value T) error {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

func printSummary(s graphs.Summary) {
	direction := "undirected"
	weights := "unweighted"
	if s.Directed {
		direction = "directed"
	}
	if s.Weighted {
		weights = "weighted"
	}
	fmt.Printf("format      %s, %s, %s\n", s.Format, direction, weights)
	fmt.Printf("vertices    %s (%s without an edge)\n", grouped(s.Vertices), grouped(s.IsolatedVertices))
	fmt.Printf("edges       %s (%s merged, %s set aside)\n", grouped(s.Edges),
		counted(s.MergedEdges, "repeat", "repeats"), counted(s.SelfLoops, "self-loop", "self-loops"))
	fmt.Printf("degree      least %s, median %g, mean %.2f, most %s (vertex %s)\n",
		grouped(s.MinDegree), s.MedianDegree, s.MeanDegree, grouped(s.MaxDegree), printable(s.MaxDegreeVertex))
	fmt.Printf("components  %s (the largest has %s)\n", grouped(s.Components), counted(s.LargestComponent, "vertex", "vertices"))
	if s.Sides != nil {
		fmt.Printf("sides       %s and %s\n", grouped(s.Sides[0]), counted(s.Sides[1], "vertex", "vertices"))
	}
	printAttributes("per vertex", s.VertexAttributes)
	printAttributes("per edge", s.EdgeAttributes)
}

func printAttributes(heading string, attributes []graphs.AttributeSummary) {
	for _, a := range attributes {
		kind := a.Kind
		if a.Missing > 0 {
			kind += ", " + grouped(a.Missing) + " missing"
		}
		fmt.Printf("%-11s %s (%s)\n", heading, printable(a.Name), kind)
		heading = ""
	}
}
