package command

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// jobFlags describe a job to run or submit.
type jobFlags struct {
	input      inputFlags
	settings   job.Settings
	store      string
	predicates string
	params     []string
}

func (f *jobFlags) register(flags *pflag.FlagSet) {
	s := &f.settings
	flags.StringArrayVarP(&f.params, "param", "p", nil, "set one of the app's parameters, as `KEY=VALUE`")
	flags.StringVar((*string)(&s.Mode), "mode", string(job.Optimistic), "optimistic, sequential, eventual, adaptive or lockfree")
	flags.StringVar(&f.store, "store", "", "replicas, read quorum and write quorum (default N3R1W1; N3R2W2 if sequential)")
	flags.IntVar(&s.Servers, "servers", 0, "replicas that share the store's partitions (default N)")
	flags.IntVar(&s.Workers, "workers", 0, "workers (default one per core; 15 with --wan)")
	flags.IntVar(&s.InFlight, "in-flight", 0, "tasks that a worker holds at once (default 2; 8 with --wan)")
	flags.IntVar(&s.Batch, "batch", 0, "the most vertices in a task (default by the graph's size)")
	flags.StringVar(&s.WAN, "wan", "", "delay messages as between three regions: aws, lab50 or lab100")
	flags.Uint64Var(&s.Seed, "seed", 0, "the seed of the program's random numbers")
	flags.IntVar(&s.MaxRounds, "max-rounds", 0, "fail after so many rounds (default 10000 + twice the vertices)")
	flags.DurationVar(&s.UpdateTimeout, "update-timeout", 0, "fail if one update computes for longer (default 1m)")
	flags.StringVar(&f.predicates, "predicates", "", "monitor the predicates in this XML `file`")
	flags.StringVar((*string)(&s.OnViolation), "on-violation", "", "report, abort, selective, rewind, rollback, restart or fail (default report; abort if eventual)")
	flags.DurationVar(&s.Epsilon, "epsilon", 0, "how far the replicas' clocks may differ (default no bound)")
	flags.BoolVar(&s.NoMonitors, "no-monitors", false, "turn the predicate monitors off; the certifier still runs")
	flags.Float64Var(&s.AdaptAbove, "adapt-above", 0, "the `share` of aborts at which adaptive mode moves to quorums (default 0.1)")
	flags.IntVar(&s.SnapshotBytes, "snapshot-bytes", 0, "journal between snapshots (default 64 MiB, or four snapshots' worth)")
	f.input.register(flags)
}

// request is a job whose command line is sound, and whose graph is yet to be read.
type request struct {
	*jobFlags
	app    program.App
	path   string
	params map[string]string
}

// newRequest finds every mistake that can be found without the graph.
func (t *tool) newRequest(appName, path string, f *jobFlags) (_ *request, err error) {
	r := &request{jobFlags: f, path: path, params: map[string]string{}}
	r.app, err = t.findApp(appName)
	if err != nil {
		return nil, err
	}
	for _, param := range f.params {
		key, value, found := strings.Cut(param, "=")
		if !found {
			return nil, usagef("--param %q is not of the form KEY=VALUE", param)
		}
		if key == job.StepParam {
			return nil, usagef("unknown parameter %q: a pipeline runs its steps itself", key)
		}
		r.params[key] = value
	}
	if f.store != "" {
		f.settings.Store, err = job.ParseQuorum(f.store)
		if err != nil {
			return nil, usage(err)
		}
	}
	if _, err := f.settings.Resolved(); err != nil {
		return nil, usage(err)
	}
	_, err = r.app.Configure(r.params)
	return r, usage(err)
}

func (t *tool) findApp(name string) (program.App, error) {
	names := make([]string, len(t.apps))
	for i, app := range t.apps {
		names[i] = app.Info().Name
	}
	if at := slices.Index(names, name); at >= 0 {
		return t.apps[at], nil
	}
	return nil, usagef("unknown app %q: this binary has %s", name, strings.Join(names, ", "))
}

// plan reads the graph and plans the job.
func (t *tool) plan(r *request) (*plan.Plan, error) {
	predicates, err := t.loadPredicates(r.predicates)
	if err != nil {
		return nil, err
	}
	readyHeapFor(r.path)
	input, err := t.loadInput(r)
	if err != nil {
		return nil, usage(err)
	}
	input.Predicates = predicates
	planned, err := plan.New(r.app, r.params, input, r.settings)
	if errors.As(err, new(plan.InitError)) {
		return nil, err
	}
	return planned, usage(err)
}
