package apps_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var transcript = regexp.MustCompile("(?ms)^```text\n(\\$ .*?)^```$")

// A transcript's commands, marked "$", run beside the real data, and must print its other lines.
func TestTheTranscriptsInTheDocs(t *testing.T) {
	t.Parallel()
	for _, block := range transcript.FindAllStringSubmatch(string(must(os.ReadFile("../docs/apps.md"))), -1) {
		var commands, shown []string
		for line := range strings.Lines(block[1]) {
			if command, found := strings.CutPrefix(line, "$ "); found {
				commands = append(commands, command)
			} else {
				shown = append(shown, line)
			}
		}
		t.Run(strings.Fields(commands[0])[2], func(t *testing.T) {
			t.Parallel()
			shell := exec.Command("sh", "-ec", strings.Join(commands, ""))
			shell.Dir = besideTheData(t)
			printed, err := shell.CombinedOutput()
			if err != nil {
				t.Fatalf("%v\n%s", err, printed)
			}
			for _, line := range shown {
				if !strings.Contains(string(printed), line) {
					t.Errorf("want %q in:\n%s", line, printed)
				}
			}
		})
	}
}

// besideTheData returns a scratch folder with a link to each file of the real data.
func besideTheData(t *testing.T) string {
	dir := t.TempDir()
	for _, path := range must(filepath.Glob(dataFile(t, "*", "*"))) {
		err := os.Symlink(must(filepath.Abs(path)), filepath.Join(dir, filepath.Base(path)))
		if err != nil && !os.IsExist(err) {
			t.Fatal(err)
		}
	}
	return dir
}
