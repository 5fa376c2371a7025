package release_test

import (
	"slices"
	"strings"
	"testing"
)

// layers is the table in docs/architecture.md. A package may import its own layer and those before it.
var layers = []string{
	"", // the helpers in internal/
	"graphs", "internal/layout", "internal/picture", "internal/locks", "internal/monitor", "internal/runtime",
	"internal/ui", "internal/bench", "framework", "apps", "cmd",
}

func under(path, root string) bool { return path == root || strings.HasPrefix(path, root+"/") }

func layerOf(path string) int {
	return max(0, slices.IndexFunc(layers, func(root string) bool { return under(path, root) }))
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
			case ours && under(importer, "apps") && strings.Contains(imported, "internal"):
				t.Errorf("%s imports %s, which a user could not", importer, imported)
			case (under(importer, "internal/monitor") || importer == "internal/locks") && slices.Contains([]string{"os", "net", "sync", "context"}, path):
				t.Errorf("%s must stay pure, and imports %s", importer, path)
			case strings.Contains(path, "gonum"):
				t.Errorf("%s imports %s, which only benchmarks may", importer, path)
			}
		}
	}
}
