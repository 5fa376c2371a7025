package command

import "github.com/spf13/cobra"

func (t *tool) workloadCommands() []*cobra.Command { return nil }
