package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

// python is an interpreter, with the versions of the libraries that it has.
type python struct {
	Path     string `json:"path"` // its own, since a version manager's shim is slow to start
	Python   string `json:"python"`
	NetworkX string `json:"networkx"`
	SciPy    string `json:"scipy"`
	Igraph   string `json:"igraph"`
}

func (p python) hasNetworkX() bool { return p.NetworkX != "" }
func (p python) hasSciPyToo() bool { return p.NetworkX != "" && p.SciPy != "" }
func (p python) hasIgraph() bool   { return p.Igraph != "" }

func pythonsOnPath() (paths []string) {
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		path, err := exec.LookPath(filepath.Join(dir, "python3"))
		if err == nil {
			paths = append(paths, path)
		}
	}
	return paths
}

// findPythons keeps each interpreter that is the first to have something that a contender needs.
func (b *bench) findPythons(ctx context.Context) error {
	candidates := b.pythons
	if len(candidates) == 0 {
		candidates = pythonsOnPath()
	}
	needs := []func(python) bool{python.hasNetworkX, python.hasSciPyToo, python.hasIgraph}
	for _, candidate := range candidates {
		var p python
		out, err := b.output(ctx, candidate, "python/versions.py")
		if err == nil {
			err = json.Unmarshal(out, &p)
		}
		if err != nil && len(b.pythons) > 0 {
			return fmt.Errorf("--python %s: %w", candidate, err)
		}
		unmet := len(needs)
		needs = slices.DeleteFunc(needs, func(has func(python) bool) bool { return has(p) })
		if len(needs) < unmet {
			b.found = append(b.found, p)
		}
		if len(needs) == 0 {
			break
		}
	}
	return nil
}

func (b *bench) pythonThat(has func(python) bool) (p python, found bool) {
	i := slices.IndexFunc(b.found, has)
	if i < 0 {
		return python{}, false
	}
	return b.found[i], true
}

func (b *bench) networkx(task string, in *input) *contender {
	needsSciPy := task == "pagerank"
	p, found := b.pythonThat(python.hasNetworkX)
	name := "networkx " + p.NetworkX
	if needsSciPy {
		p, found = b.pythonThat(python.hasSciPyToo)
		name = "networkx " + p.NetworkX + ", SciPy " + p.SciPy
	}
	if !found {
		return &contender{Name: "networkx", Skipped: "no Python was found with networkx, and SciPy for PageRank"}
	}
	return b.script(name, p, "python/networkx_peer.py", task, in)
}

func (b *bench) igraph(task string, in *input) *contender {
	p, found := b.pythonThat(python.hasIgraph)
	if !found {
		return &contender{Name: "igraph", Skipped: "no Python was found with igraph"}
	}
	return b.script("igraph "+p.Igraph, p, "python/igraph_peer.py", task, in)
}

func (b *bench) script(name string, p python, path, task string, in *input) *contender {
	c := newContender(name, in, task, p.Path, path, task, in.path, b.result())
	c.Python = p.Python
	return c
}
