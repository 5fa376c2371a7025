package release_test

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/framework/cli"
)

const module = "github.com/sanguine-graph/sanguine"

var (
	update = flag.Bool("update", false, "add what is new to the records in testdata")

	checkout, binary string
	keptBinary       string // this test binary, under the name that makes it run keptApps
)

const keptName = "sanguine-kept"

func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == keptName {
		cli.Main(keptApps()...)
	}
	code, err := buildAndRun(m)
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
	os.Exit(code)
}

func buildAndRun(m *testing.M) (code int, err error) {
	if checkout, err = filepath.Abs("../.."); err != nil {
		return 1, err
	}
	dir, err := os.MkdirTemp("", "release-")
	if err != nil {
		return 1, err
	}
	defer func() { err = os.RemoveAll(dir) }()
	self, err := os.Executable()
	if err != nil {
		return 1, err
	}
	keptBinary = filepath.Join(dir, keptName)
	if err := os.Symlink(self, keptBinary); err != nil {
		return 1, err
	}
	binary = filepath.Join(dir, "sanguine")
	if output, err := exec.Command("go", "-C", checkout, "build", "-o", binary, "./cmd/sanguine").CombinedOutput(); err != nil {
		fmt.Fprintf(os.Stderr, "%v: %s", err, output)
		return 1, nil
	}
	return m.Run(), nil
}

// output runs a command in the checkout and returns its standard output.
func output(t *testing.T, name string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Dir = checkout
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", name, strings.Join(args, " "), err, stderr.String())
	}
	return string(stdout)
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func lines(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })
}

// compareRecord wants every recorded line still true, and every true line recorded. -update only ever adds.
func compareRecord(t *testing.T, path string, current []string) {
	t.Helper()
	kept := lines(read(t, path))
	promises := func(lines []string) map[string]bool {
		all := map[string]bool{}
		for _, line := range lines {
			all[promiseOf(line)] = true
		}
		return all
	}
	recorded := promises(kept)
	holds := promises(current)
	added := slices.DeleteFunc(slices.Clone(current), func(line string) bool { return recorded[promiseOf(line)] })
	for _, line := range kept {
		if !holds[promiseOf(line)] {
			t.Errorf("promised, and gone or changed: %s", line)
		}
	}
	if *update {
		all := slices.Compact(slices.Sorted(slices.Values(append(kept, added...))))
		if err := os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, line := range added {
		t.Errorf("new, and promised for good once 'make record' adds it: %s", line)
	}
}
