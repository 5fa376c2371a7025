package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs"
)

// ofTexts reads a result that gives each vertex a text, which may be empty.
func ofTexts(test func(*graphs.Graph, []string) (string, error)) check {
	return func(g *graphs.Graph, result string) (string, error) {
		texts := make([]string, g.NumVertices())
		for line := range strings.Lines(result) {
			name, text, _ := strings.Cut(strings.TrimSpace(line), "\t")
			v, known := g.Index(name)
			if !known {
				return "", fmt.Errorf("the line %q names no vertex", line)
			}
			texts[v] = text
		}
		return test(g, texts)
	}
}

func checkIndependentSet(g *graphs.Graph, chosen []string) (string, error) {
	size := 0
	for v, own := range chosen {
		covered := slices.ContainsFunc(g.Neighbors(v), func(n uint32) bool { return chosen[n] == "true" })
		if covered == (own == "true") {
			return "", fmt.Errorf("vertex %s must be in the set just if no neighbour is", g.Name(v))
		}
		if !covered {
			size++
		}
	}
	return fmt.Sprint(size, " chosen"), nil
}

func checkMatching(g *graphs.Graph, partners []string) (string, error) {
	matched := 0
	for v, partner := range partners {
		joined := func(n uint32) bool { return g.Name(int(n)) == partner && partners[n] == g.Name(v) }
		free := func(n uint32) bool { return partners[n] == "" }
		switch {
		case partner == "" && slices.ContainsFunc(g.Neighbors(v), free):
			return "", fmt.Errorf("vertex %s and a neighbour are both free", g.Name(v))
		case partner != "" && !slices.ContainsFunc(g.Neighbors(v), joined):
			return "", fmt.Errorf("vertex %s has the partner %s, which is no neighbour that has it", g.Name(v), partner)
		case partner != "":
			matched++
		}
	}
	return fmt.Sprint(matched/2, " pairs"), nil
}
