package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
)

const defaultListen = "127.0.0.1:4222"

const (
	roleNATS    = "nats"
	roleReplica = "replica"
	roleLeader  = "leader"
)

var (
	// leaderNames are all accepted for that role.
	leaderNames = []string{roleLeader, "monitor", "coordinator"}
	roles       = append([]string{roleNATS, roleReplica}, leaderNames...)
)

// serveFlags say which servers a process runs, and on which NATS.
type serveFlags struct {
	where    whereFlags
	network  server.Network
	roles    []string
	replicas []uint

	expireAfter time.Duration
}

func (f *serveFlags) register(flags *pflag.FlagSet) {
	n := &f.network
	flags.StringSliceVar(&f.roles, "role", nil, "run only these `roles`: nats, replica, leader")
	flags.UintSliceVar(&f.replicas, "replica", nil, "run only the replicas with these `numbers`, from 0")
	flags.StringVar(&n.Listen, "listen", "", "the `HOST:PORT` of this process's own NATS server; port 0 picks one (default "+defaultListen+")")
	flags.BoolVar(&n.Insecure, "insecure", false, "listen beyond loopback without a token")
	flags.StringVar(&n.Name, "name", "", "this node's `name` in a JetStream cluster")
	flags.StringVar(&n.ClusterListen, "cluster-listen", "", "the `HOST:PORT` at which the cluster's other nodes reach this one")
	flags.StringSliceVar(&n.Routes, "routes", nil, "the `HOST:PORT` of each node's --cluster-listen, with commas")
	flags.DurationVar(&f.expireAfter, "expire-after", 0, "delete a job this long after it is done or has failed, such as 72h (default never)")
	f.where.register(flags)
	f.where.registerMemory(flags)
	flags.Lookup("data").Usage = "keep jobs in this `folder` (default a temporary one)"
	flags.Lookup("nats").Usage = "use the NATS server at this `URL`, and start none (default $NATS_URL)"
	flags.SortFlags = false
}

func (f *serveFlags) has(role string) bool {
	return len(f.roles) == 0 || slices.Contains(f.roles, role)
}

// resolve decides between a server of the process's own and an existing one. A flag that asks for its own wins over NATS_URL.
func (f *serveFlags) resolve() error {
	for _, role := range f.roles {
		if !slices.Contains(roles, role) {
			return usagef("unknown role %q: use %s", role, strings.Join(roles, ", "))
		}
	}
	if len(f.replicas) > 0 && !f.has(roleReplica) {
		return usagef("--replica needs the role replica")
	}
	given := f.where.access
	own := f.where.data != "" || f.network.Listen != "" || f.network.Clustered() || slices.Contains(f.roles, roleNATS)
	if own && (given.URL != "" || !f.has(roleNATS)) {
		return usagef("--data, --listen, --routes and the role nats are for a server of this process's own, and --nats or a --role without nats is for an existing one")
	}
	if err := f.where.resolve(); err != nil || !own && f.where.remote() {
		return err
	}
	if !f.has(roleNATS) {
		return errNoServer
	} else if given.Creds != "" {
		return usagef("--creds is for an existing server: this process's own takes a token")
	} else if given.Domain != "" {
		return usagef("--js-domain is for an existing server")
	}
	n := &f.network
	n.Listen = cmp.Or(n.Listen, defaultListen)
	n.Token = f.where.access.Token
	n.Cert = given.Cert
	n.Key = given.Key
	n.CA = f.where.access.CA
	f.where.access = cluster.Access{Token: n.Token, CA: cmp.Or(n.CA, n.Cert)}
	return usage(n.Check())
}

func (f *serveFlags) host() cluster.Host {
	host := cluster.Host{Leader: slices.ContainsFunc(leaderNames, f.has)}
	if f.has(roleReplica) {
		host.Replica = func(number int) bool { return len(f.replicas) == 0 || slices.Contains(f.replicas, uint(number)) }
	}
	return host
}

func (t *tool) serveCommand() *cobra.Command {
	var f serveFlags
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Run NATS, the replicas and the leader, for workers to join",
		Long: "Run NATS, the replicas and the leader, or some of them, for every job that is submitted.\n" +
			"The URL of the process's own NATS server goes to standard output once it listens.",
		Example: t.examples(
			"serve --data jobs",
			"serve --role nats --listen 127.0.0.1:4222 --data jobs",
			"serve --role replica --replica 0 --nats nats://127.0.0.1:4222"),
		Args: argumentsOfUse,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := f.checkExpiry(true); err != nil {
				return err
			}
			return t.withServers(cmd.Context(), &f, func(engine *cluster.Cluster) error { return f.serve(cmd.Context(), engine) })
		},
	}
	f.register(cmd.Flags())
	return cmd
}

func (f *serveFlags) serve(ctx context.Context, engine *cluster.Cluster) error {
	engine.ExpireAfter = f.expireAfter
	if host := f.host(); host.Leader || host.Replica != nil {
		return engine.Serve(ctx, host)
	}
	return engine.Serve(ctx)
}

// withServers starts or joins NATS for a command that runs until it is stopped.
func (t *tool) withServers(ctx context.Context, f *serveFlags, use func(*cluster.Cluster) error) (err error) {
	if err := f.resolve(); err != nil {
		return err
	}
	t.logEvents()
	if f.where.remote() {
		return t.joined(ctx, &f.where, use)
	}
	engine, err := cluster.Embed(server.Config{Data: f.where.data, Network: f.network, Log: t.log})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, engine.Close()) }()
	engine.MemoryBudget = int(f.where.memory)
	if f.where.data == "" {
		t.note("jobs last only until this process stops; --data FOLDER keeps them")
	}
	f.where.access.URL = engine.URL()
	t.log.Info().Str("url", engine.URL()).Msg("listening")
	defer t.observe(ctx, engine, "")()
	fmt.Println(engine.URL())
	return unlessStopped(use(engine))
}

// joined connects a command that runs until it is stopped.
func (t *tool) joined(ctx context.Context, where *whereFlags, use func(*cluster.Cluster) error) error {
	return unlessStopped(t.withCluster(ctx, where, func(engine *cluster.Cluster) error {
		t.log.Info().Str("url", engine.URL()).Msg("joined")
		defer t.observe(ctx, engine, "")()
		return use(engine)
	}))
}

// unlessStopped drops the error of being told to stop, which is how a server's work ends.
func unlessStopped(err error) error {
	if errors.Is(err, errInterrupted) {
		return nil
	}
	return err
}
