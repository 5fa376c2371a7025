//go:build unix

package fleet

import (
	"encoding/json"
	"os"
	"strings"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

// serving starts a server, and returns a shell whose commands use it.
func (s shell) serving(binary string, args ...string) (shell, *process) {
	server := s.start(binary, append(args, "--listen", freeAddress())...)
	return s.with("NATS_URL=" + server.url()), server
}

func (s shell) startWorker() *process { return s.start(tally, "worker", "--workers=1") }

// slowJob is a job that takes minutes, until its gate is opened.
type slowJob struct {
	shell
	id      string
	watcher *process
	read    int // of the watcher's output
}

func (s shell) slowArgs(command string, flags ...string) []string {
	return append([]string{command, "tally", graph, "--batch=16", "--param", "gate=" + s.path("gate")}, flags...)
}

func (s shell) submitSlow(flags ...string) *slowJob {
	s.Helper()
	return s.watch(s.expect(s.run(tally, s.slowArgs("submit", flags...)...), `^(tally-\w{8})\n$`)[1])
}

func (s shell) watch(id string) *slowJob {
	return &slowJob{shell: s, id: id, watcher: s.start(sanguine, "status", id, "--watch", "--json")}
}

// reaches waits for a status, from now on, that meets a condition while the job still runs.
func (j *slowJob) reaches(what string, holds func(job.Status) bool) (status job.Status) {
	j.Helper()
	j.read = strings.LastIndex(j.watcher.stdout.String(), "\n") + 1
	j.until(what, func() bool {
		exited := j.watcher.exited.Load()
		line, _, whole := strings.Cut(j.watcher.stdout.String()[j.read:], "\n")
		if !whole && exited {
			j.Fatalf("job %s ended before %s", j.id, what)
		} else if !whole {
			return false
		}
		j.read = j.read + len(line) + 1
		status = job.Status{}
		j.check(json.Unmarshal([]byte(line), &status))
		return status.State == job.Running && holds(status)
	})
	return status
}

// advances waits for more commits than were under way.
func (j *slowJob) advances() job.Status {
	j.Helper()
	const underWay = 4 * 16
	from := j.reaches("a status from a leader", func(s job.Status) bool { return len(s.Workers) > 0 && s.Waiting == "" })
	return j.reaches("more commits", func(s job.Status) bool { return s.Committed > from.Committed+underWay })
}

func (j *slowJob) hasWorkers(n int) {
	j.Helper()
	j.reaches("the roster to change", func(s job.Status) bool { return len(s.Workers) == n })
}

func (j *slowJob) waitsFor(text string) {
	j.Helper()
	j.reaches("a wait for "+text, func(s job.Status) bool { return strings.Contains(s.Waiting, text) })
}

func (j *slowJob) finishes() {
	j.Helper()
	j.write("gate", "")
	j.delivers(vertices, "result", j.id)
}

// delivers runs a command that ends in a result, and wants each vertex committed exactly once, as in a serial run.
func (s shell) delivers(want int, command string, where ...string) {
	s.Helper()
	lines := strings.Count(s.run(tally, append([]string{command, "--report=report.json"}, where...)...), "\n")
	var report struct {
		Committed int `json:"updates_committed"`
		Check     string
	}
	data, err := os.ReadFile(s.path("report.json"))
	s.check(err)
	s.check(json.Unmarshal(data, &report))
	if lines != want || report.Committed != want || report.Check != "passed" {
		s.Fatalf("%d lines and %+v, want %d", lines, report, want)
	}
	replayed := s.expect(s.run(tally, append([]string{"verify"}, where...)...), `equals a serial run: ([\d,]+) updates .*the whole job`)[1]
	s.expect(string(data), `"updates_committed": `+strings.ReplaceAll(replayed, ",", "")+`,`)
}
