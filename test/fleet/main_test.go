//go:build unix

package fleet

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	_ "github.com/sanguine-graph/sanguine/apps"          // so that a change to the binaries
	_ "github.com/sanguine-graph/sanguine/framework/cli" // voids a cached test result
)

const (
	vertices      = 80 * 80
	smallVertices = 12 * 12
)

// The binaries, and two grids.
var sanguine, tally, graph, smallGraph string

func TestMain(m *testing.M) {
	_ = flag.Set("test.parallel", "16") // these tests mostly wait for leases and elections
	flag.Parse()
	dir, err := os.MkdirTemp("", "fleet-test-")
	if err == nil {
		defer func() { _ = os.RemoveAll(dir) }()
		err = prepare(dir)
	}
	if err != nil {
		panic(err)
	}
	m.Run()
}

func prepare(dir string) error {
	sanguine, tally = filepath.Join(dir, "sanguine"), filepath.Join(dir, "tally")
	graph, smallGraph = filepath.Join(dir, "grid.edgelist"), filepath.Join(dir, "small.edgelist")
	for _, args := range [][]string{
		{"go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", dir, "../../cmd/sanguine", "./testdata/tally"},
		{sanguine, "generate", "grid", "--rows=80", "--columns=80", "-o", graph},
		{sanguine, "generate", "grid", "--rows=12", "--columns=12", "-o", smallGraph},
	} {
		cmd := exec.Command(args[0], args[1:]...)
		cmd.Env = cleanEnvironment()
		if output, err := cmd.CombinedOutput(); err != nil {
			return fmt.Errorf("%v: %w\n%s", args, err, output)
		}
	}
	return nil
}

// cleanEnvironment keeps the tests away from whatever server the developer has named.
func cleanEnvironment() []string {
	return slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return strings.HasPrefix(variable, "NATS_") || strings.HasPrefix(variable, "SANGUINE_")
	})
}
