package release_test

import (
	"slices"
	"strings"
	"testing"
)

// layers is the table in docs/architecture.md. A package may import its own layer and those before it.
var layers = []string{
	"internal", "graphs", "internal/picture", "locks", "monitor", "runtime", "internal/ui",
	"framework", "bench", "internal/command", "framework/cli", "apps", "cmd",
}

// engine is what an app must not import, since a user's program could not rely on it.
var engine = []string{"internal", "framework/internal", "graphs/internal", "locks", "monitor", "runtime"}

func under(path, root string) bool { return path == root || strings.HasPrefix(path, root+"/") }

// layerOf picks the layer that names a path most closely.
func layerOf(path string) (layer int) {
	longest := 0
	for i, root := range layers {
		if under(path, root) && len(root) > longest {
			layer = i
			longest = len(root)
		}
	}
	return layer
}

func inEngine(path string) bool {
	return slices.ContainsFunc(engine, func(root string) bool { return under(path, root) })
}

func TestImportsPointOneWay(t *testing.T) {
	t.Parallel()
	for _, line := range lines(output(t, "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")) {
		paths := strings.Fields(line)
		importer := strings.TrimPrefix(paths[0], module+"/")
		for _, path := range paths[1:] {
			imported, ours := strings.CutPrefix(path, module+"/")
			switch {
			case ours && layerOf(imported) > layerOf(importer):
				t.Errorf("%s imports %s, which is above it", importer, imported)
			case ours && under(importer, "apps") && inEngine(imported):
				t.Errorf("%s imports %s, which a user could not", importer, imported)
			case (under(importer, "monitor") || importer == "locks") && slices.Contains([]string{"os", "net", "sync", "context"}, path):
				t.Errorf("%s must stay pure, and imports %s", importer, path)
			case strings.Contains(path, "gonum"):
				t.Errorf("%s imports %s, which only benchmarks may", importer, path)
			}
		}
	}
}
