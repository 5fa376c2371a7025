package release_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Each folder under testdata/jobs was stored by a released version, and must never be made again.
func TestStoredJobsStillOpen(t *testing.T) {
	t.Parallel()
	versions, err := filepath.Glob("testdata/jobs/*")
	if err != nil || len(versions) == 0 {
		t.Fatalf("no stored jobs: %v", err)
	}
	for _, version := range versions {
		unpack := func(t *testing.T, name string) string {
			dir, archive := t.TempDir(), filepath.Join(checkout, "test/release", version, name+".tar.gz")
			output(t, "tar", "-xzf", archive, "-C", dir)
			return dir
		}
		want := func(t *testing.T, got, part string) {
			t.Helper()
			if !strings.Contains(got, part) {
				t.Errorf("want %q in:\n%s", part, got)
			}
		}
		t.Run(filepath.Base(version)+"/finished", func(t *testing.T) {
			t.Parallel()
			dir := unpack(t, "finished")
			want(t, output(t, binary, "result", "--data", dir), read(t, filepath.Join(version, "finished.tsv")))
			want(t, output(t, binary, "verify", "--data", dir), "the whole job")
			want(t, output(t, binary, "explain", "--data", dir), "had committed version")
		})
		t.Run(filepath.Base(version)+"/interrupted", func(t *testing.T) {
			t.Parallel()
			dir := unpack(t, "interrupted")
			if _, err := os.Stat(filepath.Join(dir, "seal.json")); err == nil {
				t.Error("this job was meant to have been killed, not stopped")
			}
			want(t, output(t, binary, "resume", "--data", dir), read(t, filepath.Join(version, "interrupted.tsv")))
			want(t, output(t, binary, "verify", "--data", dir), "equals a serial run")
		})
	}
}
