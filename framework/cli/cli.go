// Package cli gives a binary Sanguine's whole command line, for the apps that it names.
// It touches what the commands do: files, the terminal, signals and NATS.
package cli

import (
	"os"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/internal/command"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// Main runs the command in os.Args and exits: with 0 if it is done and checked, 1 if it
// or its check failed, and 2 for wrong usage or unreadable input.
func Main(apps ...framework.App) {
	offered := make([]program.App, len(apps))
	for i, app := range apps {
		offered[i] = program.Handle(app).App()
	}
	os.Exit(command.Execute(os.Args, offered))
}
