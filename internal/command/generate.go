package command

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sanguine-graph/sanguine/graphs"
)

type generateFlags struct {
	vertices, edgesPerVertex, rows, columns int
	triangles, probability                  float64
	seed                                    uint64
}

// generator makes one kind of graph from the flags that it names.
type generator struct {
	flags    []string
	generate func(generateFlags) (*graphs.Graph, error)
}

var generators = map[string]generator{
	"powerlaw": {[]string{"vertices", "edges-per-vertex", "triangles"}, func(f generateFlags) (*graphs.Graph, error) {
		return graphs.PowerLawCluster(f.vertices, f.edgesPerVertex, f.triangles, f.seed)
	}},
	"barabasi-albert": {[]string{"vertices", "edges-per-vertex"}, func(f generateFlags) (*graphs.Graph, error) {
		return graphs.BarabasiAlbert(f.vertices, f.edgesPerVertex, f.seed)
	}},
	"erdos-renyi": {[]string{"vertices", "edges-per-vertex", "probability"}, func(f generateFlags) (*graphs.Graph, error) {
		return graphs.ErdosRenyi(f.vertices, cmp.Or(f.probability, min(1, 2*float64(f.edgesPerVertex)/float64(max(f.vertices-1, 1)))), f.seed)
	}},
	"rmat": {[]string{"vertices", "edges-per-vertex"}, func(f generateFlags) (*graphs.Graph, error) {
		return graphs.RMAT(f.vertices, f.edgesPerVertex, f.seed)
	}},
	"grid":  {[]string{"rows", "columns"}, func(f generateFlags) (*graphs.Graph, error) { return graphs.Grid(f.rows, f.columns) }},
	"torus": {[]string{"rows", "columns"}, func(f generateFlags) (*graphs.Graph, error) { return graphs.Torus(f.rows, f.columns) }},
}

func (t *tool) generateCommand() *cobra.Command {
	var f generateFlags
	var to graphOutput
	kinds := slices.Sorted(maps.Keys(generators))
	cmd := &cobra.Command{
		Use:   "generate KIND",
		Short: "Make a graph from a seed",
		Long:  "Make a graph from a seed. KIND is one of " + strings.Join(kinds, ", ") + ".\npowerlaw is the paper's social graph.",
		Example: t.examples("generate powerlaw --vertices 50000 --seed 1 -o social.edgelist",
			"generate grid --rows 100 --columns 100 -o grid.edgelist"),
		Args: argumentsOfUse, ValidArgs: kinds,
		RunE: func(cmd *cobra.Command, args []string) error {
			kind, known := generators[args[0]]
			if !known {
				return usagef("unknown kind of graph %q: use %s", args[0], strings.Join(kinds, ", "))
			}
			for _, name := range []string{"vertices", "edges-per-vertex", "triangles", "probability", "rows", "columns"} {
				if cmd.Flags().Changed(name) && !slices.Contains(kind.flags, name) {
					return usagef("%s takes --%s, not --%s", args[0], strings.Join(kind.flags, " and --"), name)
				}
			}
			if cmd.Flags().Changed("probability") {
				f.edgesPerVertex = 0
			}
			return t.saveGraph(cmd.Context(), to, func() (*graphs.Graph, error) {
				g, err := kind.generate(f)
				return g, usage(err)
			})
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&to.path, "output", "o", "-", "the `file` to write")
	to.registerFormat(flags)
	flags.IntVar(&f.vertices, "vertices", 1000, "the number of vertices")
	flags.IntVar(&f.edgesPerVertex, "edges-per-vertex", 3, "the edges that each vertex brings")
	flags.Float64Var(&f.triangles, "triangles", 0.1, "powerlaw: the chance that an edge closes a triangle")
	flags.Float64Var(&f.probability, "probability", 0, "erdos-renyi: the chance of each edge, in place of --edges-per-vertex")
	flags.IntVar(&f.rows, "rows", 32, "grid and torus: the number of rows")
	flags.IntVar(&f.columns, "columns", 32, "grid and torus: the number of columns")
	flags.Uint64Var(&f.seed, "seed", 0, "the seed")
	flags.SortFlags = false
	return cmd
}
