package cluster

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"time"

	"github.com/rs/zerolog"
	"golang.org/x/sync/errgroup"
)

const (
	firstDelay = 100 * time.Millisecond
	lastDelay  = 10 * time.Second
	// steady is how long a child must have run for its next restart to be prompt.
	steady = 10 * time.Second
	// childStopGrace is how long a child has to exit by itself.
	childStopGrace = 3 * time.Second
	longestLine    = 64 << 10
)

// ErrOrphaned is why a child's context ends when its parent does.
var ErrOrphaned = errors.New("the fleet has stopped")

// FleetConfig sets up a fleet. Its children are numbered from 1.
type FleetConfig struct {
	Size int
	Path string
	Args func(number int) []string // anyone on the machine can read these
	Env  []string
	// Line takes each line that a child writes. Calls for different children may overlap.
	Line func(number int, line string)
	Log  zerolog.Logger
}

// RunFleet keeps the children running until ctx ends, and waits for them. It fails if one cannot be started at all.
//
// A child's standard input is a pipe to which nothing is written. It closes when the
// parent ends, however that comes about, and a child must then exit: see [UntilOrphaned].
func RunFleet(ctx context.Context, config FleetConfig) error {
	group, ctx := errgroup.WithContext(ctx)
	for number := 1; number <= config.Size; number++ {
		group.Go(func() error { return config.supervise(ctx, number) })
	}
	return group.Wait()
}

func (c FleetConfig) supervise(ctx context.Context, number int) error {
	// Linux ties a child to the thread that started it, which must therefore last.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	log := c.Log.With().Int("worker", number).Logger()
	delay := firstDelay
	for first := true; ; first = false {
		began := time.Now()
		started, err := c.runChild(ctx, number, log)
		if ctx.Err() != nil {
			return nil
		} else if first && !started {
			return fmt.Errorf("starting worker %d: %w", number, err)
		}
		if time.Since(began) > steady {
			delay = firstDelay
		}
		log.Warn().Err(err).Stringer("delay", delay).Msg("a worker ended, and will be restarted")
		if !sleep(ctx, delay) {
			return nil
		}
		delay = min(2*delay, lastDelay)
	}
}

func (c FleetConfig) runChild(ctx context.Context, number int, log zerolog.Logger) (started bool, _ error) {
	child := exec.CommandContext(ctx, c.Path, c.Args(number)...)
	lifeline, err := child.StdinPipe()
	if err != nil {
		return false, err
	}
	output, input := io.Pipe()
	child.Env = c.Env
	child.Stdout = input
	child.Stderr = input
	child.SysProcAttr = tiedToParent()
	child.Cancel = lifeline.Close
	child.WaitDelay = childStopGrace
	if err := child.Start(); err != nil {
		return false, err
	}
	log.Info().Int("pid", child.Process.Pid).Msg("started a worker")
	ended := make(chan error, 1)
	go func() { ended <- errors.Join(child.Wait(), input.Close()) }()
	for lines := bufio.NewReaderSize(output, longestLine); ; {
		line, _, err := lines.ReadLine()
		if err != nil {
			return true, <-ended
		}
		c.Line(number, string(line))
	}
}

// UntilOrphaned is for a child. It returns a context that ends when the parent does, and
// ends the process if it has not exited soon after.
func UntilOrphaned(ctx context.Context) context.Context {
	ctx, cancel := context.WithCancelCause(ctx)
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // an error, too, means that the pipe has gone
		cancel(ErrOrphaned)
		time.Sleep(childStopGrace)
		os.Exit(1)
	}()
	return ctx
}
