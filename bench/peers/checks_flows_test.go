package main

import (
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

func TestChecksOfCyclesForestsAndFlows(t *testing.T) {
	const loop, roads = "0 1\n1 0\n1 2\n", "0 1 2\n1 2 3\n0 2 9\n"
	const pipes = "p max 3 2\nn 1 s\nn 3 t\na 1 2 3\na 2 3 2\n"
	for _, c := range []struct {
		task, edges, result string
		right               bool
	}{
		{"scc", loop, "0\t7\n1\t7\n2\t9\n", true},
		{"scc", loop, "0\t7\n1\t7\n2\t7\n", false},
		{"scc", loop, "0\t7\n1\t8\n2\t9\n", false},
		{"msf", roads, "0 1 2\n2 1 3\n", true},
		{"msf", roads, "0 1 2\n0 2 3\n", false},
		{"msf", roads, "0 1 2\n", false},
		{"msf", roads, roads, false},
		{"maxflow", pipes, "1 2 2\n2 3 2\n", true},
		{"maxflow", pipes, "1 2 1\n2 3 1\n", false},
		{"maxflow", pipes, "1 2 3\n2 3 2\n", false},
		{"maxflow", pipes, "1 2 3\n2 3 3\n", false},
	} {
		g, err := graphs.Read(strings.NewReader(c.edges), "test", graphs.ReadOptions{Directed: c.task != "msf"})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := checks[c.task](g, c.result); (err == nil) != c.right {
			t.Errorf("%s with %q: the check says %v", c.task, c.result, err)
		}
	}
}
