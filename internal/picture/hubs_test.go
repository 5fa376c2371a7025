package picture

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

func TestHubsAreLabelled(t *testing.T) {
	for _, leaves := range []int{2 * maxLabelledVertices, MaxVertices} {
		b := graphs.NewBuilder(false)
		centres := []int{b.AddVertex("Rome"), b.AddVertex("Paris")}
		for leaf := range leaves {
			b.AddEdge(centres[leaf%2], b.AddVertex("leaf"+strconv.Itoa(leaf)))
		}
		texts := drawn(t, must(b.Build()), Options{}).text
		labelled := func(name string) bool {
			return slices.ContainsFunc(texts, func(text string) bool { return text == name || strings.HasPrefix(text, "hub "+name+":") })
		}
		if !labelled("Rome") || !labelled("Paris") || labelled("leaf0") {
			t.Errorf("with %d leaves, the labels are wrong", leaves)
		}
	}
}
