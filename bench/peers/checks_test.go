package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

func TestChecksTellRightFromWrong(t *testing.T) {
	const path, pairs = "0 1\n1 2\n", "0 1\n2 3\n"
	const kite, roads = "0 1\n1 2\n2 0\n2 3\n", "0 1 2\n1 2 3\n0 2 9\n"
	for _, c := range []struct {
		task, edges, values string
		right               bool
	}{
		{"color", path, "1 0 1", true},
		{"color", path, "0 0 1", false},
		{"color", path, "0 1 2", false},
		{"color", path, "1 0", false},
		{"color", path, "1 0 1 0", false},
		{"bfs", path, "0 1 2", true},
		{"bfs", path, "0 1 1", false},
		{"wcc", pairs, "7 7 9 9", true},
		{"wcc", pairs, "7 7 7 7", false},
		{"wcc", pairs, "7 9 7 9", false},
		{"pagerank", pairs, "0.25 0.25 0.25 0.25", true},
		{"pagerank", pairs, "0.3 0.3 0.2 0.2", false},
		{"sssp", roads, "0 2 5", true},
		{"sssp", roads, "0 2 9", false},
		{"kcore", kite, "2 2 2 1", true},
		{"kcore", kite, "1 1 1 1", false},
		{"lcc", kite, "1 1 0.3333333333333333 0", true},
		{"lcc", kite, "1 1 1 0", false},
		{"mis", path, "true false true", true},
		{"mis", path, "true false false", false},
		{"mis", path, "true true false", false},
		{"matching", path, "1 0", true},
		{"matching", pairs, "1 0", false},
		{"matching", pairs, "2 3 0 1", false},
		{"communities", pairs, "0 0 1 1", true},
		{"communities", pairs, "0 0 0 0", false},
		{"load", path, "2", false},
	} {
		g, err := graphs.Read(strings.NewReader(c.edges), "test.edgelist", graphs.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		var result string
		for v, value := range strings.Fields(c.values) {
			result += fmt.Sprintf("%d\t%s\n", v, value)
		}
		if _, err := checks[c.task](g, result); (err == nil) != c.right {
			t.Errorf("%s with %q: the check says %v", c.task, c.values, err)
		}
	}
}
