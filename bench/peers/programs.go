package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"
)

// bench is one invocation.
type bench struct {
	options
	scratch string // holds the programs, the results and the servers' data
	rows    []row
	found   []python
	loaded  map[string]*input // by path, for the section at hand
}

// command keeps the caller's settings for Sanguine and NATS out, so that defaults are defaults.
// When ctx ends, the process is asked to stop before it is killed.
func (b *bench) command(ctx context.Context, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Env = append(slices.DeleteFunc(os.Environ(), func(setting string) bool {
		return strings.HasPrefix(setting, "SANGUINE_") || strings.HasPrefix(setting, "NATS_")
	}), "TMPDIR="+b.scratch)
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) }
	cmd.WaitDelay = 10 * time.Second
	return cmd
}

// output runs a command to its end. Its error holds the last lines of the command's own.
func (b *bench) output(ctx context.Context, args ...string) ([]byte, error) {
	var said bytes.Buffer
	cmd := b.command(ctx, args...)
	cmd.Stderr = &said
	out, err := cmd.Output()
	if err != nil {
		lines := strings.Split(strings.TrimSpace(said.String()), "\n")
		err = fmt.Errorf("%s: %w: %s", filepath.Base(args[0]), err, strings.Join(lines[max(0, len(lines)-4):], "; "))
		return nil, cmp.Or(context.Cause(ctx), err)
	}
	return out, nil
}

// build makes sanguine in its own module, as a user would.
func (b *bench) build(ctx context.Context) error {
	progress("building")
	scratch, err := filepath.Abs(b.scratch)
	b.scratch = scratch
	if err != nil {
		return err
	}
	if _, err := b.output(ctx, "go", "-C", "../..", "build", "-o", scratch, "./cmd/sanguine"); err != nil {
		return err
	}
	_, err = b.output(ctx, "go", "build", "-o", scratch, "./cmd/...")
	return err
}

func (b *bench) program(name string) string { return filepath.Join(b.scratch, name) }

// peer runs one of the programs in cmd/.
func (b *bench) peer(name, program, task string, in *input) *contender {
	return newContender(name, in, task, b.program(program), in.path, b.result())
}

func (b *bench) plainLoop(task string, in *input) *contender {
	return b.peer("plain loop", "loop", task, in)
}

// onRMAT runs an app on the R-MAT graph, whatever its race's graph is.
func (b *bench) onRMAT(app string, _ *input) *contender {
	const name = "Sanguine, on the smaller R-MAT"
	in, err := b.rmatOf(rmatSize)
	if err != nil {
		return &contender{Name: name, Failed: err.Error()}
	}
	return b.sanguine(app, in).named(name)
}

// sanguine runs an app with default flags, but for those given.
func (b *bench) sanguine(app string, in *input, flags ...string) *contender {
	outputs := []string{"-o", b.result()}
	if app == "msf" || app == "maxflow" { // their results are on the edges
		outputs = []string{"--edges-out", b.result(), "-o", filepath.Join(b.scratch, "vertices.tsv")}
	}
	args := slices.Concat([]string{b.program("sanguine"), "run", app, in.path}, outputs, flags)
	c := newContender(strings.Join(append([]string{"Sanguine"}, flags...), " "), in, app, args...)
	c.ours = true
	return c
}

// result is where every contender writes.
func (b *bench) result() string { return filepath.Join(b.scratch, "result.tsv") }
