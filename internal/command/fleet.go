package command

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/env/wan"
)

func (t *tool) fleetCommand() *cobra.Command {
	var (
		f       serveFlags
		workers int
	)
	cmd := &cobra.Command{
		Use:   "fleet",
		Short: "Keep worker processes running, with the servers unless --nats names them",
		Long: "Start worker processes, restart those that die, and merge their logs. None outlives this process.\n" +
			"Without --nats it also does what serve does, and prints its URL.",
		Example: t.examples("fleet --workers 4 --data jobs", "fleet --workers 16 --nats nats://127.0.0.1:4222"),
		Args:    argumentsOfUse,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := resolveWorkers(cmd, &workers); err != nil {
				return err
			}
			return t.withServers(cmd.Context(), &f, func(engine *cluster.Cluster) error {
				group, ctx := errgroup.WithContext(cmd.Context())
				serves := f.network.Listen != "" || len(f.roles) > 0 || len(f.replicas) > 0
				if err := f.checkExpiry(serves); err != nil {
					return err
				}
				if serves {
					group.Go(func() error { return f.serve(ctx, engine) })
				}
				group.Go(func() error { return t.runFleet(ctx, workers, &f.where) })
				return group.Wait()
			})
		},
	}
	cmd.Flags().IntVar(&workers, "workers", 0, "worker processes (default one per core)")
	f.register(cmd.Flags())
	return cmd
}

func (t *tool) runFleet(ctx context.Context, size int, where *whereFlags) error {
	path, err := os.Executable()
	if err != nil {
		return err
	}
	return cluster.RunFleet(ctx, cluster.FleetConfig{
		Size: size, Path: path, Env: memberEnvironment(where), Log: t.log, Line: t.relay,
		Args: func(number int) []string {
			return strings.Fields(fmt.Sprintf("worker --fleet-member=%d --workers=1 --region=%d --verbose=%d --quiet=%t --log-json=%t",
				number, (number-1)%wan.Regions, t.verbosity, t.quiet, t.logJSON))
		},
	})
}

// memberEnvironment carries the way to NATS, secrets and all, and the memory budget, but no other flag of the fleet's.
func memberEnvironment(where *whereFlags) []string {
	var t tool
	flags := t.withPage(t.workerCommand()).Flags()
	environment := slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return flagOfVariable(flags, name) != nil
	})
	for name, value := range natsVariables(&where.access) {
		environment = append(environment, name+"="+*value)
	}
	return append(environment, variablePrefix+"JS_DOMAIN="+where.access.Domain, variablePrefix+"MEMORY="+where.memory.String())
}

// relay passes on a worker's log as it is, and marks whatever else it prints, such as a panic.
func (t *tool) relay(number int, line string) {
	switch logged := strings.Contains(line, fmt.Sprintf(" worker=%d", number)); {
	case t.logJSON && !json.Valid([]byte(line)):
		t.log.Warn().Int("worker", number).Msg(line)
	case t.logJSON || logged:
		fmt.Fprintln(os.Stderr, line)
	default:
		fmt.Fprintf(os.Stderr, "worker %d: %s\n", number, line)
	}
}
