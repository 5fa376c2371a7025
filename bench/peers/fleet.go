package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"

	"github.com/sanguine-graph/sanguine/bench/figures"
)

// allowedCores lists those that this process may run on. It knows them on Linux only.
func allowedCores() (cores []string) {
	for span := range strings.SplitSeq(figures.ProcField("/proc/self/status", "Cpus_allowed_list"), ",") {
		var first, last int
		if read, _ := fmt.Sscanf(span, "%d-%d", &first, &last); read > 0 { // a lone core has no last
			for core := first; core <= max(first, last); core++ {
				cores = append(cores, strconv.Itoa(core))
			}
		}
	}
	return cores
}

// onFleet runs the compute-heavy app on a new fleet, with each worker process pinned to a core of its own.
func (b *bench) onFleet(name string, in *input, workers int) *contender {
	c := newContender(name, in, "stretch", b.program("heavy"), "run", "stretch", in.path, "-o", b.result())
	cores := allowedCores()
	if _, err := exec.LookPath("taskset"); err != nil || len(cores) < 2 {
		c.Skipped = "it needs Linux, taskset and two cores"
	}
	c.ours = true
	c.prepare = func(ctx context.Context) ([]string, func(), error) {
		var pins [][]string
		for _, core := range cores[:workers] {
			pins = append(pins, []string{"taskset", "--cpu-list", core})
		}
		return b.startFleet(ctx, b.program("heavy"), pins)
	}
	return c
}

// twoWorkers runs a built-in app on a new fleet, whose processes share the cores.
func (b *bench) twoWorkers(app string, in *input) *contender {
	c := b.sanguine(app, in).named("Sanguine, two worker processes")
	c.prepare = func(ctx context.Context) ([]string, func(), error) {
		return b.startFleet(ctx, b.program("sanguine"), make([][]string, 2))
	}
	return c
}

// startFleet starts a server, and a worker under each of the launchers, which may be empty.
func (b *bench) startFleet(ctx context.Context, program string, launchers [][]string) (args []string, stop func(), err error) {
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	stop = func() {
		cancel()
		running.Wait()
	}
	url, err := b.startUntil(ctx, &running, "nats://", program, "serve", "--listen", "127.0.0.1:0", "--quiet")
	for _, launcher := range launchers {
		if err == nil {
			_, err = b.startUntil(ctx, &running, "joined", append(launcher, program, "worker", "--nats", url)...)
		}
	}
	if err != nil {
		stop()
	}
	return []string{"--nats", url}, stop, err
}

// startUntil starts a process that runs until ctx ends, and returns the first line of its output that holds a sign.
func (b *bench) startUntil(ctx context.Context, running *sync.WaitGroup, sign string, args ...string) (string, error) {
	reader, writer, err := os.Pipe()
	if err != nil {
		return "", err
	}
	cmd := b.command(ctx, args...)
	cmd.Stdout = writer
	cmd.Stderr = writer
	if err := cmp.Or(cmd.Start(), writer.Close()); err != nil {
		return "", cmp.Or(err, reader.Close())
	}
	defer running.Go(func() {
		// The run's own result tells whether the fleet did its work.
		_, _ = io.Copy(io.Discard, reader)
		_, _ = cmd.Wait(), reader.Close()
	})
	var last string
	for lines := bufio.NewScanner(reader); lines.Scan(); {
		last = lines.Text()
		if strings.Contains(last, sign) {
			return last, nil
		}
	}
	return "", cmp.Or(context.Cause(ctx), fmt.Errorf("a process of the fleet did not start: %s", last))
}
