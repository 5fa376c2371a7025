package datasets

import (
	"bytes"
	"os"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

func TestSamplesAreWhatTheGeneratorsMake(t *testing.T) {
	for file, generate := range map[string]func() (*graphs.Graph, error){
		"social.edgelist": func() (*graphs.Graph, error) { return graphs.PowerLawCluster(5000, 3, 0.1, 1) },
		"grid.edgelist":   func() (*graphs.Graph, error) { return graphs.Grid(48, 48) },
	} {
		g, err := generate()
		if err != nil {
			t.Fatal(err)
		}
		var want bytes.Buffer
		if _, err := graphs.Write(&want, g, graphs.WriteOptions{Format: "edgelist"}); err != nil {
			t.Fatal(err)
		}
		got, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		// Git may check text out with Windows line ends.
		if !bytes.Equal(bytes.ReplaceAll(got, []byte("\r\n"), []byte("\n")), want.Bytes()) {
			t.Errorf("%s differs from its generator's graph: a seed must keep its graph, or README.md's command must be run again", file)
		}
	}
}
