//go:build unix

package fleet

import (
	"fmt"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

func TestFollowPrintsEachLinesValuesBeforeTheNextComes(t *testing.T) {
	f, server, _ := newShell(t).feeding("bfs")
	f.check(syscall.Mkfifo(f.path("lines"), 0o600))
	follower := f.start(sanguine, "change", "lines", f.id, "--follow")
	lines := must(os.OpenFile(f.path("lines"), os.O_RDWR, 0))
	defer func() { f.check(lines.Close()) }()

	must(fmt.Fprintln(lines, "+ a d"))
	follower.says(&follower.stdout, "^d\t1\n$")
	f.expect(f.run(sanguine, "jobs"), `\blive\b`)
	f.expect(f.run(sanguine, "status"), `(?s)done.*1 change taken, 0 waiting; the graph now has 4 edges`)

	server.kill()
	must(fmt.Fprintln(lines, "+ d e"))
	server.again()
	follower.says(&follower.stdout, "^d\t1\ne\t2\n$")
	f.expect(f.run(sanguine, "get", "e", "b", "--job", f.id), "^e\t2\nb\t1\n$")

	follower.signal(syscall.SIGINT)
	follower.exits(0, "2 edges added, 1 vertex added")
}

func TestARunningJobTakesAChange(t *testing.T) {
	s, _ := newShell(t).serving(sanguine, "serve")
	s.startWorker()
	id := s.submit(tally, "tally", smallGraph, "--batch=1", "--param=pace=500", "--param", "gate="+s.path("gate"))
	j := s.watch(id)
	j.reaches("a commit", func(s job.Status) bool { return s.Committed > 0 })

	s.write("changes.txt", "+ new newer\n")
	change := s.start(sanguine, "change", "changes.txt", id) // whose binary lacks the app
	j.reaches("the change to wait", func(s job.Status) bool { return s.Changes != nil && s.Changes.Queued == 1 })
	s.write("gate", "")
	change.exits(0, "tally ran again from the start")
	s.expect(change.stdout.String(), "(?m)^newer\t")

	if lines := strings.Count(s.run(tally, "result", id), "\n"); lines != smallVertices+2 {
		t.Errorf("the result has %d lines", lines)
	}
	s.expect(s.run(tally, "verify", id), "equals a serial run.*the whole job")

	s.run(sanguine, "cancel", id)
	s.start(sanguine, "change", "changes.txt", id).exits(2, "cannot be changed until it is resumed")
	s.run(sanguine, "rm", id)
	s.expect(s.run(sanguine, "jobs", "--json"), "^$")
}
