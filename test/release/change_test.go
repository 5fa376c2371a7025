package release_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestStoredJobsCanBeChanged(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"finished", "snapshot-finished", "wcc", "sssp"} { // the last two were killed
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			output(t, "tar", "-xzf", filepath.Join(checkout, "test/release/testdata/jobs/v1", name+".tar.gz"), "-C", dir)
			recorded := lines(read(t, filepath.Join(checkout, "test/release/testdata/jobs/v1", name+".tsv")))
			kept, _, _ := strings.Cut(recorded[0], "\t")
			gone, _, _ := strings.Cut(recorded[len(recorded)/2], "\t")
			changes := filepath.Join(t.TempDir(), "changes.txt")
			if err := os.WriteFile(changes, []byte("+ newcomer "+kept+"\n- "+gone+"\n"), 0o600); err != nil {
				t.Fatal(err)
			}
			wantPart(t, output(t, binary, "change", changes, "--data", dir), "newcomer\t")
			result := output(t, binary, "result", "--data", dir) // which runs the app's check
			if len(lines(result)) != len(recorded) || strings.Contains(result, "\n"+gone+"\t") {
				t.Errorf("vertex %s should have made way for the newcomer:\n%s", gone, result)
			}
			wantPart(t, output(t, binary, "verify", "--data", dir), "equals a serial run")
		})
	}
}
