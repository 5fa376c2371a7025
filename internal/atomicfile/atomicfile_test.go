package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantContents(t *testing.T, path, want string) {
	t.Helper()
	got, err := os.ReadFile(path)
	if err != nil || string(got) != want {
		t.Errorf("%s holds %q, %v; want %q", path, got, err, want)
	}
}

func wantEntries(t *testing.T, dir string, want int) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil || len(entries) != want {
		t.Errorf("the folder holds %v, %v; want %d entries", entries, err, want)
	}
}

func TestOldContentsStayUntilTheEnd(t *testing.T) {
	for want, outcome := range map[string]error{"new": nil, "old": errors.New("out of ideas")} {
		dir := t.TempDir()
		path := filepath.Join(dir, strings.Repeat("n", 250))
		must(t, WriteFile(path, []byte("old")))
		err := Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, "new")
			must(t, err)
			wantContents(t, path, "old")
			return outcome
		})
		if !errors.Is(err, outcome) {
			t.Errorf("Write = %v, want %v", err, outcome)
		}
		wantContents(t, path, want)
		wantEntries(t, dir, 1)
	}
}

func TestCheck(t *testing.T) {
	dir := t.TempDir()
	must(t, Check(filepath.Join(dir, "result.tsv")))
	wantEntries(t, dir, 0)
	for path, want := range map[string]string{
		"":                                 "empty",
		dir:                                "it is a folder",
		filepath.Join(dir, "gone", "file"): "gone does not exist",
	} {
		for _, err := range []error{Check(path), WriteFile(path, nil)} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%q: got %v, want an error with %q", path, err, want)
			}
		}
	}
}
