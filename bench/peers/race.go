package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"slices"

	"github.com/sanguine-graph/sanguine/bench/figures"
)

// A race is some contenders that take turns. The others are compared with the first.
type race struct {
	Title      string       `json:"title"`
	Contenders []*contender `json:"contenders"`
	Goals      []goal       `json:"goals,omitempty"`

	repeats int // 0 for those of --repeats
}

// A contender is a command that takes a graph from file to result.
type contender struct {
	Name     string `json:"name"`
	Python   string `json:"python,omitempty"`
	Vertices int    `json:"vertices,omitempty"`
	Skipped  string `json:"skipped,omitempty"`
	Failed   string `json:"failed,omitempty"`

	Seconds     figures.Spread `json:"seconds,omitzero"`
	CPUSeconds  figures.Spread `json:"cpu_seconds,omitzero"`
	PeakMiB     figures.Spread `json:"peak_mib,omitzero"`
	TimeRatio   figures.Spread `json:"time_over_first,omitzero"`
	MemoryRatio figures.Spread `json:"memory_over_first,omitzero"`
	Runs        []sample       `json:"runs,omitempty"`

	ours  bool
	input *input
	check check
	args  []string
	// prepare, if set, starts what a run needs and gives further arguments for it. That lasts until stop is called.
	prepare func(context.Context) (args []string, stop func(), err error)
	// timeItself, if set, is for what is not one whole process. It may leave CPU and memory at zero.
	timeItself func(context.Context) (sample, error)
}

type sample struct {
	Seconds    float64 `json:"seconds"`
	CPUSeconds float64 `json:"cpu_seconds"`
	PeakBytes  int64   `json:"peak_bytes"`
	Edges      int     `json:"edges"`
	Result     string  `json:"result"`
}

func (s sample) seconds() float64    { return s.Seconds }
func (s sample) cpuSeconds() float64 { return s.CPUSeconds }
func (s sample) peakMiB() float64    { return float64(s.PeakBytes) / (1 << 20) }

func newContender(name string, in *input, task string, args ...string) *contender {
	return &contender{Name: name, Vertices: in.graph.NumVertices(), input: in, check: checks[task], args: args}
}

func (c *contender) named(name string) *contender {
	c.Name = name
	return c
}

func (c *contender) standing() bool { return c.Skipped == "" && c.Failed == "" }

// runRace goes on without a contender that fails, so that one collapse costs no other figure.
func (b *bench) runRace(ctx context.Context, r *race) error {
	repeats := max(r.repeats, b.repeats)
	err := figures.Alternate(ctx, repeats, len(r.Contenders), func(repeat, i int) error {
		c := r.Contenders[i]
		if !c.standing() {
			return nil
		}
		if s, err := b.measure(ctx, c); err == nil {
			c.Runs = append(c.Runs, s)
			progress("%d/%d  %s: %s: %.3g s, %.0f MiB", repeat+1, repeats, r.Title, c.Name, s.Seconds, s.peakMiB())
		} else if ctx.Err() == nil {
			c.Failed = err.Error()
			progress("%s: %s failed: %v", r.Title, c.Name, err)
		}
		return nil
	})
	if err != nil {
		return err
	}
	r.sumUp()
	r.measureGoals()
	return nil
}

func (r *race) sumUp() {
	first := r.Contenders[0]
	for _, c := range r.Contenders {
		c.input = nil // the report must not hold on to the graph
		if !c.standing() {
			continue
		}
		c.Seconds = figures.SpreadOf(c.Runs, sample.seconds)
		c.CPUSeconds = figures.SpreadOf(c.Runs, sample.cpuSeconds)
		c.PeakMiB = figures.SpreadOf(c.Runs, sample.peakMiB)
		if c != first && first.standing() {
			c.TimeRatio = figures.Ratio(c.Runs, first.Runs, sample.seconds)
		}
		if c != first && c.PeakMiB.Least > 0 && first.PeakMiB.Least > 0 {
			c.MemoryRatio = figures.Ratio(c.Runs, first.Runs, sample.peakMiB)
		}
	}
}

func (b *bench) measure(ctx context.Context, c *contender) (s sample, err error) {
	if err := os.Remove(b.result()); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return s, err
	}
	runtime.GC() // so that this process is idle during the run
	ctx, cancel := context.WithTimeoutCause(ctx, b.timeout, fmt.Errorf("it took more than %s", b.timeout))
	defer cancel()
	if c.timeItself != nil {
		return c.timeItself(ctx)
	}
	args := c.args
	if c.prepare != nil {
		more, stop, err := c.prepare(ctx)
		if err != nil {
			return s, err
		}
		defer stop()
		args = slices.Concat(args, more)
	}
	if s, err = b.stopwatch(ctx, args...); err != nil {
		return s, err
	}
	s.Edges = c.input.graph.NumEdges()
	s.Result, err = b.checkResult(c)
	return s, err
}

func (b *bench) stopwatch(ctx context.Context, args ...string) (s sample, err error) {
	out, err := b.output(ctx, append([]string{b.program("stopwatch")}, args...)...)
	if err != nil {
		return s, err
	}
	if _, err := fmt.Sscan(string(out), &s.Seconds, &s.CPUSeconds, &s.PeakBytes); err != nil {
		return s, fmt.Errorf("reading the stopwatch: %w", err)
	}
	return s, nil
}

func (b *bench) checkResult(c *contender) (summary string, err error) {
	result, err := os.ReadFile(b.result())
	if err != nil {
		return "", err
	}
	if summary, err = c.check(c.input.graph, string(result)); err != nil {
		return "", fmt.Errorf("its result is wrong: %w", err)
	}
	return summary, nil
}
