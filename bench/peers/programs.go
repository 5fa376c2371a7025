package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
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
	cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(syscall.SIGTERM) }, 10*time.Second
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
	if b.scratch = scratch; err != nil {
		return err
	}
	if _, err := b.output(ctx, "go", "-C", "../..", "build", "-o", scratch, "./cmd/sanguine"); err != nil {
		return err
	}
	_, err = b.output(ctx, "go", "build", "-o", scratch, "./cmd/...")
	return err
}

func (b *bench) program(name string) string { return filepath.Join(b.scratch, name) }

// python is an interpreter that has networkx.
type python struct {
	Path     string `json:"path"` // its own, since a version manager's shim is slow to start
	Python   string `json:"python"`
	NetworkX string `json:"networkx"`
	SciPy    string `json:"scipy"`
}

func (b *bench) findPythons(ctx context.Context) error {
	candidates := b.pythons
	if len(candidates) == 0 {
		for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
			if path, err := exec.LookPath(filepath.Join(dir, "python3")); err == nil {
				candidates = append(candidates, path)
			}
		}
	}
	for _, candidate := range candidates {
		var p python
		out, err := b.output(ctx, candidate, "python/versions.py")
		if err == nil {
			err = json.Unmarshal(out, &p)
		}
		if err != nil && len(b.pythons) > 0 {
			return fmt.Errorf("--python %s: %w", candidate, err)
		} else if p.NetworkX == "" {
			continue
		}
		if b.found = append(b.found, p); p.SciPy != "" {
			break
		}
	}
	return nil
}

// networkx runs a task of peer.py, with the first interpreter that has what the task needs.
func (b *bench) networkx(task string, in *input) *contender {
	needsSciPy := task == "pagerank"
	for _, p := range b.found {
		name := fmt.Sprintf("networkx %s", p.NetworkX)
		if needsSciPy {
			name += ", SciPy " + p.SciPy
		}
		if !needsSciPy || p.SciPy != "" {
			c := newContender(name, in, task, p.Path, "python/peer.py", task, in.path, b.result())
			c.Python = p.Python
			return c
		}
	}
	missing := &contender{Name: "networkx", input: in, Skipped: "no Python with networkx was found"}
	if needsSciPy {
		missing.Skipped = "no Python with both networkx and SciPy was found"
	}
	return missing
}

// peer runs one of the programs in cmd/.
func (b *bench) peer(name, program, task string, in *input) *contender {
	return newContender(name, in, task, b.program(program), in.path, b.result())
}

// sanguine runs an app with default flags, but for those given.
func (b *bench) sanguine(app string, in *input, flags ...string) *contender {
	c := newContender(strings.Join(append([]string{"Sanguine"}, flags...), " "), in, app,
		append([]string{b.program("sanguine"), "run", app, in.path, "-o", b.result()}, flags...)...)
	c.ours = true
	return c
}

// result is where every contender writes.
func (b *bench) result() string { return filepath.Join(b.scratch, "result.tsv") }
