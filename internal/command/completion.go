package command

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

func words[S ~string](values ...S) cobra.CompletionFunc {
	choices := make([]cobra.Completion, len(values))
	for i, value := range values {
		choices[i] = string(value)
	}
	return cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)
}

// offerCompletions teaches the shell the values of a command's arguments and flags, and of its subcommands'.
func (t *tool) offerCompletions(cmd *cobra.Command) {
	for name, complete := range map[string]cobra.CompletionFunc{
		"mode":         words(job.Optimistic, job.Sequential, job.Eventual, job.Adaptive, job.LockFree),
		"on-violation": words(job.ReportOnly, job.Abort, job.Selective, job.Rewind, job.Rollback, job.Restart, job.Fail),
		"store":        words("N3R1W1", "N3R2W2", "N3R1W3"),
		"wan":          words("aws", "lab50", "lab100"),
		"format":       words(graphs.Formats()...),
		"to":           words(graphs.WriteFormats()...),
		"role":         words(roles...),
		"param":        t.completeParam,
		"data":         cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
	} {
		_ = cmd.RegisterFlagCompletionFunc(name, complete) // it fails where there is no such flag, or one with its own completion
	}
	if use := strings.Fields(cmd.Use); cmd.ValidArgsFunction == nil && len(use) > 1 && strings.Trim(use[1], "[]") == "APP" {
		cmd.ValidArgsFunction = t.completeApp
	}
	for _, child := range cmd.Commands() {
		t.offerCompletions(child)
	}
}

func (t *tool) completeApp(_ *cobra.Command, args []string, _ string) (choices []cobra.Completion, _ cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	for _, app := range t.apps {
		info := app.Info()
		choices = append(choices, cobra.CompletionWithDesc(info.Name, info.Summary))
	}
	return choices, cobra.ShellCompDirectiveNoFileComp
}

func (t *tool) completeParam(_ *cobra.Command, args []string, _ string) (choices []cobra.Completion, _ cobra.ShellCompDirective) {
	if app, err := t.findApp(append(args, "")[0]); err == nil {
		for _, p := range app.Info().Params {
			choices = append(choices, cobra.CompletionWithDesc(p.Name+"=", p.Help))
		}
	}
	return choices, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}
