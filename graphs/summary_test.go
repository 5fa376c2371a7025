package graphs_test

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

func ExampleSummarize() {
	const file = "a b\nc b\nb d\na b\ne f\ng g\nh h\n"
	g, _ := graphs.Read(strings.NewReader(file), "example.edgelist", graphs.ReadOptions{Directed: true})
	summary, _ := json.MarshalIndent(graphs.Summarize(g), "", "  ")
	fmt.Println(string(summary))
	// Output:
	// {
	//   "format": "edgelist",
	//   "vertices": 8,
	//   "edges": 4,
	//   "directed": true,
	//   "weighted": false,
	//   "min_degree": 0,
	//   "median_degree": 1,
	//   "mean_degree": 1,
	//   "max_degree": 3,
	//   "max_degree_vertex": "b",
	//   "components": 4,
	//   "largest_component": 4,
	//   "isolated_vertices": 2,
	//   "merged_edges": 1,
	//   "self_loops": 2,
	//   "notes": []
	// }
}

func TestSummarizeSmallGraphs(t *testing.T) {
	if got := graphs.Summarize(pathThrough(t, false, nil)); !reflect.DeepEqual(got, graphs.Summary{Notes: []string{}}) {
		t.Errorf("the empty graph is %+v", got)
	}
	got := graphs.Summarize(pathThrough(t, false, []string{"a", "b", "c", "d"}))
	if got.MinDegree != 1 || got.MedianDegree != 1.5 || got.MaxDegreeVertex != "b" || got.IsolatedVertices != 0 {
		t.Errorf("a path of four is %+v", got)
	}
}
