package release_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// A fixture is a data folder that a released version stored. It must never be made again.
// Where the result depends on no schedule, a .tsv file beside it holds what that version gave.
type fixture struct {
	name       string
	killed     bool // in the middle of a round
	ownProgram bool // one of keptApps
	trimmed    bool // its journal no longer reaches back to the start, or will not once resumed
	aborts     bool
	recoveries bool
	repairs    bool   // after a change, in place
	warning    string // that its summary must give
}

var formatOneFixtures = []fixture{
	{name: "finished", aborts: true},
	{name: "interrupted", killed: true, trimmed: true},
	{name: "color-aborts", killed: true, aborts: true},
	{name: "color-passes", killed: true, aborts: true, repairs: true},
	{name: "pagerank-snapshot", killed: true, trimmed: true}, // its snapshots hold staged writes and contributions
	{name: "snapshot-finished", trimmed: true},
	{name: "recovery-finished", recoveries: true},
	{name: "recovery-rewind", recoveries: true},
	{name: "recovery-killed", killed: true, recoveries: true},
	{name: "bfs", killed: true, repairs: true},
	{name: "sssp", killed: true, repairs: true},
	{name: "kcore", killed: true, repairs: true},
	{name: "wcc", killed: true, repairs: true},
	{name: "lcc", killed: true},
	{name: "mis", killed: true, aborts: true},
	{name: "matching", killed: true, aborts: true, repairs: true},
	{name: "weather", killed: true},
	{name: "weather-gaps", killed: true},
	{name: "gibbs", killed: true},
	{name: "tolls", killed: true, ownProgram: true},
	{name: "tolls-directed", killed: true, ownProgram: true, trimmed: true},
	{name: "tolls-finished", ownProgram: true},
	{name: "stamps", ownProgram: true, warning: "its other fields are lost"},
}

func TestStoredJobsStillOpen(t *testing.T) {
	t.Parallel()
	const folder = "test/release/testdata/jobs/v1"
	archives, err := filepath.Glob(filepath.Join(checkout, folder, "*.tar.gz"))
	if err != nil || len(archives) != len(formatOneFixtures) {
		t.Fatalf("%d archives for %d fixtures: %v", len(archives), len(formatOneFixtures), err)
	}
	// Most of these jobs wait on an emulated WAN, so more can run at once than there are cores.
	var all sync.WaitGroup
	for _, f := range formatOneFixtures {
		all.Go(func() {
			t.Run(f.name, func(t *testing.T) { f.open(t, filepath.Join(checkout, folder, f.name)) })
		})
	}
	all.Wait()
}

func (f fixture) open(t *testing.T, stem string) {
	dir := t.TempDir()
	output(t, "tar", "-xzf", stem+".tar.gz", "-C", dir)
	if _, err := os.Stat(filepath.Join(dir, "seal.json")); f.killed && err == nil {
		t.Error("this job was meant to have been killed, not stopped")
	}
	program := binary
	if f.ownProgram {
		program = keptBinary
	}
	run := func(args ...string) string {
		t.Helper()
		return output(t, program, append(args, "--data", dir)...)
	}

	f.checkStatus(t, run("status", "--json"))
	if f.aborts {
		wantPart(t, run("explain"), "had committed version")
	}
	if f.killed && f.recoveries {
		// Only eventual mode breaks locks often enough to recover, and what it goes on to do is not certified.
		wantPart(t, run("resume", "--no-check"), "\n149\t")
		return
	}

	fetch := "result"
	if f.killed {
		fetch = "resume"
	}
	report := filepath.Join(t.TempDir(), "report.json")
	result := run(fetch, "--report", report) // which fails unless the app's check passes
	if f.warning != "" {
		wantPart(t, read(t, report), f.warning)
		wantPart(t, result, "1970-01-01T00:01:39Z")
	}
	if recorded, err := os.ReadFile(stem + ".tsv"); err == nil && result != string(recorded) {
		t.Errorf("the result is\n%s\nand was\n%s", result, recorded)
	}
	verdict := run("verify")
	wantPart(t, verdict, "equals a serial run")
	if !f.trimmed {
		wantPart(t, verdict, "the whole job")
	}
	if f.repairs {
		checkRepair(t, run)
	}
}

// checkRepair changes a job whose app has since been superseded, or has learnt to repair.
func checkRepair(t *testing.T, run func(args ...string) string) {
	t.Helper()
	dir := t.TempDir()
	changes := filepath.Join(dir, "changes.txt")
	if err := os.WriteFile(changes, []byte("- 3\n- 1\n+ 2 new\n+ 0 20\n+ 4 5\n+ 4 6\n+ 5 6\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	wantPart(t, run("change", changes), "new\t")
	run("result", "-o", filepath.Join(dir, "result.tsv")) // which fails unless the app's check passes
}

func (f fixture) checkStatus(t *testing.T, line string) {
	t.Helper()
	var status struct {
		State      string `json:"state"`
		Committed  int    `json:"updates_committed"`
		Recoveries int    `json:"recoveries"`
	}
	if err := json.Unmarshal([]byte(line), &status); err != nil {
		t.Fatal(err)
	}
	if (status.State == "done") == f.killed || status.Committed == 0 || (status.Recoveries > 0) != f.recoveries {
		t.Errorf("the status does not fit %+v: %s", f, line)
	}
}

func wantPart(t *testing.T, got, part string) {
	t.Helper()
	if !strings.Contains(got, part) {
		t.Errorf("want %q in:\n%s", part, got)
	}
}
