package framework

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
	"github.com/sanguine-graph/sanguine/runtime/env/wan"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// ErrClosed is in the error of a call that [Client.Close] came before, or cut short.
var ErrClosed = errors.New("the client is closed")

// Config says where a [Client] keeps and runs jobs. Set at most one of URL, Conn and Data.
// The zero value embeds an engine, whose jobs last until Close.
type Config struct {
	// URL names a fleet's NATS server, or several with commas between. It may hold a token or a password.
	URL string
	// Conn is a connection to a fleet's NATS server, which stays yours to close. Use it for TLS or credentials.
	Conn *nats.Conn
	// Data is the folder in which an embedded engine keeps its jobs.
	Data string
	// Logger takes the engine's log. By default there is none.
	Logger *zerolog.Logger
}

// Client runs any number of jobs, on an embedded engine or on a fleet. It is safe for concurrent use.
type Client struct {
	engine   *cluster.Cluster
	ownsConn bool
	embedded *embeddedJobs // nil on a fleet

	open     context.Context // until Close
	endCalls context.CancelCauseFunc
	closing  sync.Once
}

// Open starts an embedded engine, or connects to a fleet.
func Open(ctx context.Context, config Config) (*Client, error) {
	return open(ctx, config, server.Config{Data: config.Data})
}

func open(ctx context.Context, config Config, embedded server.Config) (*Client, error) {
	log := zerolog.Nop()
	if config.Logger != nil {
		log = *config.Logger
	}
	c := &Client{ownsConn: config.Conn == nil}
	var err error
	switch {
	case config.Conn != nil && config.URL != "", config.Data != "" && (config.Conn != nil || config.URL != ""):
		err = errors.New("each of URL, Conn and Data says where the jobs are: set one")
	case config.Conn != nil:
		c.engine, err = cluster.Adopt(ctx, config.Conn, log)
	case config.URL != "":
		c.engine, err = cluster.Connect(ctx, cluster.Config{Access: cluster.Access{URL: config.URL}, Log: log})
	default:
		embedded.Log = log
		c.embedded = &embeddedJobs{}
		c.engine, err = cluster.Embed(embedded)
	}
	if err != nil {
		return nil, err
	}
	c.open, c.endCalls = context.WithCancelCause(context.WithoutCancel(ctx))
	return c, nil
}

// Close ends the client's calls, and stops an embedded engine. Jobs on a fleet go on,
// and those in a data folder can be resumed.
func (c *Client) Close() (err error) {
	c.closing.Do(func() { err = c.shutDown() })
	return err
}

func (c *Client) shutDown() error {
	c.endCalls(ErrClosed)
	if c.embedded != nil {
		c.embedded.stopAll()
	}
	if !c.ownsConn {
		return nil
	}
	return c.engine.Close()
}

// endingWith returns a context that also ends when another does, with that one's cause.
func endingWith(ctx, other context.Context) (_ context.Context, release func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	if other.Err() != nil {
		cancel(context.Cause(other))
	}
	stop := context.AfterFunc(other, func() { cancel(context.Cause(other)) })
	return ctx, func() {
		stop()
		cancel(nil)
	}
}

// call runs work until it returns, ctx ends or the client is closed.
func (c *Client) call(ctx context.Context, work func(context.Context) error) error {
	ctx, release := endingWith(ctx, c.open)
	defer release()
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	err := work(ctx)
	if err != nil {
		return cmp.Or(context.Cause(c.open), err)
	}
	return nil
}

// Work runs workers in this process, for every job whose app is among these, until ctx ends or
// the client is closed. It returns the cause. Zero workers means one per core, for each job.
func (c *Client) Work(ctx context.Context, workers int, apps ...App) error {
	workers = cmp.Or(workers, runtime.GOMAXPROCS(0))
	if workers < 1 || workers > job.MaxWorkers {
		return fmt.Errorf("workers is %d, and must be from 1 to %d", workers, job.MaxWorkers)
	}
	if len(apps) == 0 {
		return errors.New("workers need at least one app")
	}
	host := cluster.Host{Workers: workers, FirstRegion: rand.IntN(wan.Regions)}
	for _, app := range apps {
		offered := program.Handle(app).App()
		if offered == nil {
			return errors.New("each app must come from NewApp")
		}
		if _, err := offered.Configure(nil); err != nil {
			return err
		}
		host.Apps = append(host.Apps, offered)
	}
	return c.serve(ctx, host)
}

// Serve runs the replicas and the leader of every job in this process, as the command serve does,
// until ctx ends or the client is closed. With [Client.Work], it makes a fleet of a bare NATS server.
func (c *Client) Serve(ctx context.Context) error {
	return c.serve(ctx, cluster.Host{Leader: true, Replica: func(int) bool { return true }})
}

func (c *Client) serve(ctx context.Context, host cluster.Host) error {
	if c.embedded != nil {
		return errors.New("an embedded engine runs every role itself: Work and Serve are for a client with a URL or a Conn")
	}
	return c.call(ctx, func(ctx context.Context) error { return c.engine.Serve(ctx, host) })
}

// JobInfo is an entry in the list of jobs.
type JobInfo struct {
	ID        string
	App       string
	State     State
	Submitted time.Time
	// Live is set while the job's nodes stay up for changes. It is listed as running even when all have settled.
	Live bool
}

// Jobs lists the jobs, oldest first.
func (c *Client) Jobs(ctx context.Context) (jobs []JobInfo, _ error) {
	err := c.call(ctx, func(ctx context.Context) error {
		entries, err := c.engine.Jobs(ctx)
		for _, entry := range entries {
			spec := entry.Spec
			jobs = append(jobs, JobInfo{ID: spec.ID, App: spec.App, State: State(entry.Status.State), Submitted: spec.Created, Live: entry.Warm()})
		}
		return err
	})
	return jobs, err
}
