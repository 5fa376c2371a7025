package command

import "github.com/spf13/cobra"

// workloadCommands are those that run without a graph.
func (t *tool) workloadCommands() []*cobra.Command {
	return []*cobra.Command{t.conjunctiveCommand(), t.benchCommand()}
}
