package command

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sanguine-graph/sanguine/bench/paper"
	"github.com/sanguine-graph/sanguine/framework/predicate"
)

func (t *tool) conjunctiveCommand() *cobra.Command {
	c := paper.DefaultConjunctive()
	var predicates string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "conjunctive",
		Short: "Time how fast the predicate monitors detect violations",
		Long: "Run the paper's conjunctive workload on an embedded store, and print its throughput\n" +
			"and how long each violation took to detect. A predicate's conjuncts turn true together.",
		Example: t.examples("conjunctive", "conjunctive --violations 20000", "conjunctive --wan aws --store N3R2W2 --json"),
		Args:    argumentsOfUse,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			if c.Violations != 0 && !cmd.Flags().Changed("duration") {
				c.Duration = 0
			}
			if predicates != "" {
				if c.Predicates, err = predicate.Load(predicates); err != nil {
					return usage(err)
				}
			}
			result, err := c.Run(cmd.Context())
			switch {
			case errors.As(err, new(paper.ConfigError)):
				return usage(err)
			case err != nil:
				return err
			case asJSON:
				return printJSON(result)
			}
			printConjunctive(c, result)
			return nil
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&c.Conjunctions, "conjunctions", c.Conjunctions, "predicates that are watched at once")
	flags.IntVar(&c.Conjuncts, "conjuncts", c.Conjuncts, "conjuncts in each")
	flags.Float64Var(&c.Probability, "probability", c.Probability, "the chance that a conjunct is true")
	flags.Float64Var(&c.PutShare, "put-share", c.PutShare, "the share of operations that are PUTs")
	flags.IntVar(&c.Clients, "clients", c.Clients, "clients, each with one operation at a time")
	flags.StringVar(&c.Store, "store", c.Store, "replicas, read quorum and write quorum")
	flags.StringVar(&c.WAN, "wan", "", "delay messages as between three regions: aws, lab50 or lab100")
	flags.DurationVar(&c.Epsilon, "epsilon", 0, "how far the replicas' clocks may differ (default no bound)")
	flags.BoolVar(&c.NoMonitors, "no-monitors", false, "turn the predicate monitors off, to see what they cost")
	flags.DurationVar(&c.Duration, "duration", c.Duration, "how long to run")
	flags.IntVar(&c.Violations, "violations", 0, "run until so many violations, with no limit on time unless --duration is given")
	flags.Uint64Var(&c.Seed, "seed", 0, "the seed of the workload's draws")
	flags.StringVar(&predicates, "predicates", "", "also watch those in this XML `file`, over the keys x0_0, x0_1, ...")
	flags.BoolVar(&asJSON, "json", false, "write one JSON object")
	return cmd
}

func printConjunctive(c paper.Conjunctive, r paper.ConjunctiveResult) {
	store := c.Store
	if c.WAN != "" {
		store += " across " + c.WAN
	}
	fmt.Printf("workload    %s of %s, %s on %s\n", counted(c.Conjunctions, "predicate", "predicates"),
		counted(c.Conjuncts, "conjunct", "conjuncts"), counted(c.Clients, "client", "clients"), store)
	fmt.Printf("throughput  %s operations a second (%s GETs and %s PUTs in %.1f s)\n",
		grouped(int(r.Throughput)), grouped(r.Gets), grouped(r.Puts), r.Seconds)
	if c.NoMonitors {
		fmt.Printf("violations  %s planted; the monitors were off\n", grouped(r.Planted))
		return
	}
	fmt.Printf("violations  %s planted, %s reported, %s\n", grouped(r.Planted), grouped(r.Violations),
		counted(r.Unknown, "report of an unknown span", "reports of unknown spans"))
	if r.Violations == 0 {
		return
	}
	l := r.Latency
	fmt.Printf("latency     mean %.1f ms, median %.1f ms, 99.9%% within %.1f ms, most %.1f ms\n\n", l.Mean, l.Median, l.P999, l.Most)
	fmt.Printf("%-20s %9s %11s\n", "Response time (ms)", "Count", "Percentage")
	for i, row := range l.Table {
		span := grouped(int(row.From)) + " or more"
		if i == 0 {
			span = "under " + grouped(int(l.Table[1].From))
		} else if i+1 < len(l.Table) {
			span = grouped(int(row.From)) + " to " + grouped(int(l.Table[i+1].From))
		}
		fmt.Printf("%-20s %9s %10.3f%%\n", span, grouped(row.Count), row.Percent)
	}
}
