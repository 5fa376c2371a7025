package command

import "github.com/spf13/cobra"

func (t *tool) explainCommand() *cobra.Command { return &cobra.Command{Use: "explain", Hidden: true} }
