package command

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/sanguine-graph/sanguine/internal/ui"
	"github.com/sanguine-graph/sanguine/runtime/cluster"
)

// httpFlags say what a process serves over HTTP.
type httpFlags struct {
	config    ui.Config
	tokenFile string
}

func (f *httpFlags) register(flags *pflag.FlagSet, page bool) {
	c := &f.config
	if page {
		flags.StringVar(&c.Page, "ui", "", "serve the live page, metrics and health; --ui=`ADDRESS` says where")
		flags.Lookup("ui").NoOptDefVal = ui.DefaultAddress
	}
	flags.StringVar(&c.Metrics, "metrics", "", "serve /metrics, /healthz and /readyz at this `address`: HOST:PORT, or a PORT on loopback")
	flags.BoolVar(&c.Pprof, "pprof", false, "serve Go's profiles too, at /debug/pprof/")
	flags.StringVar(&c.Token, "http-token", "", "the `token` that HTTP beyond loopback needs; $SANGUINE_HTTP_TOKEN keeps it off the command line")
	flags.StringVar(&f.tokenFile, "http-token-file", "", "read that token from this `file`")
	flags.StringSliceVar(&c.Hosts, "http-host", nil, "further host `names` to answer to, such as a proxy's")
}

func (f *httpFlags) resolve() error {
	c := &f.config
	switch c.Page { // as a variable would say it
	case "true", "1":
		c.Page = ui.DefaultAddress
	case "false":
		c.Page = ""
	}
	switch serving := c.Page != "" || c.Metrics != ""; {
	case !serving && c.Pprof:
		return errors.New("--pprof needs an address to serve at: give --metrics ADDRESS")
	case !serving:
		return nil
	case f.tokenFile != "" && c.Token != "":
		return errors.New("--http-token and --http-token-file each give the token: give one")
	case f.tokenFile != "":
		data, err := os.ReadFile(f.tokenFile)
		if err != nil {
			return fmt.Errorf("--http-token-file: %w", err)
		}
		c.Token = strings.TrimSpace(string(data))
		if c.Token == "" {
			return fmt.Errorf("--http-token-file: %s is empty", f.tokenFile)
		}
	}
	err := c.Check()
	if errors.Is(err, ui.ErrNeedsToken) {
		return fmt.Errorf("%w: set SANGUINE_HTTP_TOKEN, or give --http-token-file", err)
	}
	return err
}

// withPage gives a command --ui, beside what withMetrics gives.
func (t *tool) withPage(cmd *cobra.Command) *cobra.Command {
	checkArgs := cmd.Args
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		err := checkArgs(cmd, args)
		if page := cmd.Flag("ui"); err != nil && len(args) > 0 && page.Changed && page.Value.String() == page.NoOptDefVal {
			return fmt.Errorf("%w; an address follows --ui with an equals sign, as in --ui=8080", err)
		}
		return err
	}
	return t.withHTTP(cmd, true)
}

// withMetrics gives a command metrics, health and profiles.
func (t *tool) withMetrics(cmd *cobra.Command) *cobra.Command { return t.withHTTP(cmd, false) }

// withHTTP listens before the command does any work. The command calls observe once it has its cluster.
func (t *tool) withHTTP(cmd *cobra.Command, page bool) *cobra.Command {
	var f httpFlags
	f.register(cmd.Flags(), page)
	run := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if err := f.resolve(); err != nil {
			return usage(err)
		}
		if c := f.config; c.Page != "" || c.Metrics != "" {
			c.Apps = t.apps
			c.Version = version()
			c.Log = t.log
			if t.http, err = ui.Listen(c); err != nil {
				return fmt.Errorf("serving HTTP: %w", err)
			}
			defer t.http.Close()
		}
		return run(cmd, args)
	}
	return cmd
}

// observe shows a cluster over HTTP, if that was asked for, and says where. The job's id may be empty.
func (t *tool) observe(ctx context.Context, engine *cluster.Cluster, id string) (stop func()) {
	if t.http == nil {
		return func() {}
	}
	stop = t.http.Observe(ctx, engine)
	if t.http.PageURL != "" {
		t.say("the live page is at %s", strings.TrimSuffix(t.http.PageURL+"#"+id, "#"))
	}
	if t.http.MetricsURL != t.http.PageURL+"metrics" {
		t.say("metrics are at %s", t.http.MetricsURL)
	}
	return stop
}

// linger keeps the page up for someone at a terminal, since a job may end before they have opened it.
func (t *tool) linger(ctx context.Context, failure error) {
	if t.http == nil || t.http.PageURL == "" || ctx.Err() != nil || !isTerminal(os.Stderr) {
		return
	}
	if failure != nil && !onlyClosedPipe(failure) {
		t.note(failure.Error())
	}
	t.note("the page stays at " + t.http.PageURL + " until Ctrl-C")
	_ = os.Stdout.Close() // so that a pipe's reader sees the result end; all of it is written
	<-ctx.Done()
}
