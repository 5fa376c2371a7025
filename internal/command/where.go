package command

import (
	"context"
	"errors"
	"os"

	"github.com/spf13/pflag"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
	"github.com/sanguine-graph/sanguine/runtime/env/bus"
)

// maxCopies is the most that JetStream keeps of a stream.
const maxCopies = 5

var errNoServer = usagef("say which server to use: --nats URL or NATS_URL")

// whereFlags say where jobs are kept: in a data folder, or on a NATS server.
type whereFlags struct {
	data   string
	access cluster.Access
	copies int
	memory byteSize

	takesData bool // the command has --data
}

func (w *whereFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&w.data, "data", "", "the `folder` that keeps the jobs")
	w.registerRemote(flags)
	w.takesData = true
}

func (w *whereFlags) registerForSubmit(flags *pflag.FlagSet) {
	w.registerRemote(flags)
	flags.IntVar(&w.copies, "copies", 0, "NATS servers that keep the job (default 3 on a cluster)")
}

// registerMemory is for a command that runs a job's nodes.
func (w *whereFlags) registerMemory(flags *pflag.FlagSet) {
	flags.Var(&w.memory, "memory", "keep at most this `size` of each job's graph and values at hand, such as 500MiB (default 2GiB)")
}

func (w *whereFlags) registerRemote(flags *pflag.FlagSet) {
	a := &w.access
	flags.StringVar(&a.URL, "nats", "", "the NATS server's `URL`, or several with commas (default $NATS_URL)")
	flags.StringVar(&a.Creds, "creds", "", "a NATS credentials `file` (default $NATS_CREDS)")
	flags.StringVar(&a.Token, "token", "", "the NATS `token`; $NATS_TOKEN keeps it off the command line")
	flags.StringVar(&a.CA, "tls-ca", "", "a `file` of the authorities to trust for TLS (default $NATS_CA)")
	flags.StringVar(&a.Cert, "tls-cert", "", "this process's TLS certificate `file` (default $NATS_CERT)")
	flags.StringVar(&a.Key, "tls-key", "", "that certificate's key `file` (default $NATS_KEY)")
	flags.StringVar(&a.Domain, "js-domain", "", "the JetStream `domain` that keeps the jobs, if it is not the server's own")
}

// natsVariables are those of the nats command, with the fields that they fill.
func natsVariables(a *cluster.Access) map[string]*string {
	return map[string]*string{
		"NATS_URL": &a.URL, "NATS_CREDS": &a.Creds, "NATS_TOKEN": &a.Token, "NATS_CA": &a.CA, "NATS_CERT": &a.Cert, "NATS_KEY": &a.Key,
	}
}

// resolve fills in what the flags leave to the environment. A data folder wins over NATS_URL.
func (w *whereFlags) resolve() error {
	if w.data != "" && w.access.URL != "" {
		return usagef("--data and --nats each say where the jobs are: give one")
	}
	for name, field := range natsVariables(&w.access) {
		if *field == "" && (name != "NATS_URL" || w.data == "") {
			*field = os.Getenv(name)
		}
	}
	return nil
}

func (w *whereFlags) remote() bool { return w.access.URL != "" }

// flag returns the flag that names this place, for advice.
func (w *whereFlags) flag() string {
	if w.remote() && w.access.Domain != "" {
		return "--nats " + cluster.Redact(w.access.URL) + " --js-domain " + w.access.Domain
	}
	if w.remote() {
		return "--nats " + cluster.Redact(w.access.URL)
	}
	return "--data " + w.data
}

func (t *tool) connect(ctx context.Context, where *whereFlags) (*cluster.Cluster, error) {
	return cluster.Connect(ctx, cluster.Config{Access: where.access, Copies: where.copies, Log: t.log})
}

// withCluster opens the place where jobs are kept, for as long as use takes.
func (t *tool) withCluster(ctx context.Context, where *whereFlags, use func(*cluster.Cluster) error) (err error) {
	if err := where.resolve(); err != nil {
		return err
	}
	var engine *cluster.Cluster
	switch {
	case where.remote():
		engine, err = t.connect(ctx, where)
	case where.data != "":
		engine, err = cluster.Embed(server.Config{Data: where.data, MustExist: true, Log: t.log})
	case !where.takesData:
		return errNoServer
	default:
		return usagef("say where the jobs are: --data FOLDER, --nats URL or NATS_URL")
	}
	if errors.Is(err, server.ErrNoData) {
		return usage(err)
	} else if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, engine.Close()) }()
	engine.MemoryBudget = int(where.memory)
	return use(engine)
}

// withJob is withCluster for one job: the latest, if id is empty.
func (t *tool) withJob(ctx context.Context, where *whereFlags, id string, use func(*cluster.Cluster, *cluster.Entry) error) error {
	if err := bus.CheckID(id); id != "" && err != nil {
		return usage(err)
	}
	return t.withCluster(ctx, where, func(engine *cluster.Cluster) error {
		entry, err := engine.Find(ctx, id)
		if errors.Is(err, cluster.ErrNoJob) {
			return usage(err)
		} else if err != nil {
			return err
		}
		return use(engine, entry)
	})
}

// jobArg returns the optional JOB argument.
func jobArg(args []string) string { return append(args, "")[0] }
