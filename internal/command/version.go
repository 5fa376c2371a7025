package command

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"

	natsserver "github.com/nats-io/nats-server/v2/server"
	"github.com/spf13/cobra"
)

const modulePath = "github.com/sanguine-graph/sanguine"

// releaseVersion is set by the linker in 'make dist'.
var releaseVersion string

// version returns the module's, as it was stamped on this binary or on a user's.
func version() string {
	if releaseVersion != "" {
		return releaseVersion
	}
	if build, ok := debug.ReadBuildInfo(); ok {
		modules := append([]*debug.Module{&build.Main}, build.Deps...)
		if at := slices.IndexFunc(modules, func(m *debug.Module) bool { return m.Path == modulePath }); at >= 0 && modules[at].Version != "" {
			return modules[at].Version
		}
	}
	return "(devel)"
}

func versionLine() string {
	return fmt.Sprintf("sanguine %s (nats-server %s, %s, %s/%s)\n", version(), natsserver.VERSION, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

func (t *tool) versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Show the version of Sanguine, and of each app",
		Long:    "Show the version of Sanguine, and of each app. A worker takes only jobs with its own version of their app.",
		Example: t.examples("version"),
		Args:    argumentsOfUse,
		RunE: func(*cobra.Command, []string) error {
			text := versionLine()
			for _, app := range t.apps {
				text += fmt.Sprintf("app %s %s\n", app.Info().Name, app.Info().Version)
			}
			_, err := fmt.Print(text)
			return err
		},
	}
}
