package command

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"os/signal"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/env/wan"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

func (t *tool) workerCommand() *cobra.Command {
	var (
		where                   whereFlags
		workers, region, member int
	)
	cmd := &cobra.Command{
		Use:     "worker",
		Short:   "Join a server, and work on every job whose app this binary has",
		Example: t.examples("worker --nats nats://127.0.0.1:4222", "worker --workers 4 --region 1"),
		Args:    argumentsOfUse,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := resolveWorkers(cmd, &workers); err != nil {
				return err
			} else if region < 0 || region >= wan.Regions {
				return usagef("--region is %d, and must be from 0 to %d", region, wan.Regions-1)
			}
			hosts := []cluster.Host{{Workers: workers, FirstRegion: rand.IntN(wan.Regions), Apps: t.apps}}
			if cmd.Flags().Changed("region") {
				hosts = slices.Repeat([]cluster.Host{{Workers: 1, FirstRegion: region, Apps: t.apps}}, workers)
			}
			ctx := cmd.Context()
			t.logEvents()
			if member > 0 {
				signal.Ignore(os.Interrupt) // a terminal sends it to the fleet too, which then stops us
				ctx = untilWedged(cluster.UntilOrphaned(ctx), hosts)
				t.log = t.log.With().Int("worker", member).Logger()
			}
			err := t.joined(ctx, &where, func(engine *cluster.Cluster) error { return engine.Serve(ctx, hosts...) })
			if errors.Is(err, cluster.ErrOrphaned) {
				return nil
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&workers, "workers", 0, "workers in this process, for each job (default one per core)")
	flags.IntVar(&region, "region", 0, "their region in a job with --wan: 0, 1 or 2 (default each in turn)")
	flags.IntVar(&member, "fleet-member", 0, "this process's number in the fleet that started it")
	flags.Lookup("fleet-member").Hidden = true
	where.registerMemory(flags)
	where.registerRemote(flags)
	flags.SortFlags = false
	return cmd
}

// untilWedged ends a process that a runaway update would slow for ever, so that its fleet starts a fresh one.
func untilWedged(ctx context.Context, hosts []cluster.Host) context.Context {
	ctx, stop := context.WithCancelCause(ctx)
	for i := range hosts {
		hosts[i].Wedged = stop
	}
	context.AfterFunc(ctx, func() { stop(nil) }) // go vet wants stop called on every path
	return ctx
}

// resolveWorkers checks --workers, or fills in one per core.
func resolveWorkers(cmd *cobra.Command, workers *int) error {
	if !cmd.Flags().Changed("workers") {
		*workers = runtime.GOMAXPROCS(0)
	}
	if *workers < 1 || *workers > job.MaxWorkers {
		return usagef("--workers is %d, and must be from 1 to %d", *workers, job.MaxWorkers)
	}
	return nil
}
