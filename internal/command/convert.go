package command

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/atomicfile"
	"github.com/sanguine-graph/sanguine/internal/picture"
)

func (t *tool) convertCommand() *cobra.Command {
	var reading graphFlags
	var to graphOutput
	cmd := &cobra.Command{
		Use:     "convert IN OUT",
		Short:   "Write a graph in another format, chosen by OUT's extension",
		Example: t.examples("convert edges.csv graph.graphml", "convert graph.mtx.gz - --to edgelist"),
		Args:    argumentsOfUse,
		RunE: func(cmd *cobra.Command, args []string) error {
			to.path = args[1]
			inputs := []namedPath{{"the graph", args[0]}, {"the --vertex-table", reading.VertexTable}}
			if err := checkDistinct(inputs, []namedPath{{"the output", to.path}}); err != nil {
				return err
			}
			return t.saveGraph(cmd.Context(), to, func() (*graphs.Graph, error) { return t.loadGraph(args[0], &reading) })
		},
	}
	to.registerFormat(cmd.Flags())
	reading.register(cmd.Flags())
	return cmd
}

// graphOutput is where a graph without results goes.
type graphOutput struct{ path, format string }

func (o *graphOutput) registerFormat(flags *pflag.FlagSet) {
	flags.StringVar(&o.format, "to", "", "the `format` to write, if not the extension's: "+strings.Join(graphs.WriteFormats(), ", "))
}

// saveGraph checks the destination before it has the graph made.
func (t *tool) saveGraph(ctx context.Context, to graphOutput, obtain func() (*graphs.Graph, error)) error {
	options := graphs.WriteOptions{Format: to.format}
	drawing := to.format == "" && picture.Handles(to.path)
	var err error
	if drawing {
		err = atomicfile.Check(to.path)
	} else {
		err = graphs.CheckSave(to.path, nil, options)
	}
	if err != nil {
		return usage(err)
	}
	g, err := interruptible(ctx, obtain)
	if err != nil {
		return err
	}
	if drawing {
		drawn, err := picture.Save(to.path, g, picture.Options{Title: filepath.Base(to.path)})
		t.note(drawn.Note)
		return err
	}
	if err := graphs.CheckSave(to.path, g, options); err != nil {
		return usage(err)
	}
	return t.save(to.path, g, options)
}
