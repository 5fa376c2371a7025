//go:build unix

package fleet

import (
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

func halve(path string) error { return os.Truncate(path, must(os.Stat(path)).Size()/2) }

func (s shell) failsAs(id, want string) {
	s.Helper()
	s.start(sanguine, "status", id, "--watch").exits(1, want)
	s.expect(s.run(sanguine, "jobs"), id+" +failed")
}

func TestServeFailsOnlyTheDamagedJobs(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGTERM} {
		t.Run(signal.String(), func(t *testing.T) {
			s, server := newShell(t).serving(sanguine, "serve", "--data=jobs")
			sound := s.submitSlow()
			halved := s.submitSlow()
			cut := s.submitSlow("--param=pace=1", "--snapshot-bytes=10000")
			worker := s.startWorker()
			cut.reaches("a few snapshots", func(s job.Status) bool { return s.Seq > 20 })
			worker.kill()
			server.signal(signal)
			server.wait()
			s.check(os.Truncate(s.streamFile("jobs", "sanguine_journal_"+cut.id, "msgs/1.blk"), 0))
			s.check(halve(s.streamFile("jobs", "OBJ_sanguine_"+halved.id, "msgs/1.blk")))

			server.again().url()
			s.failsAs(cut.id, "journal.*: the data is damaged")
			s.failsAs(halved.id, "(graph|snapshots).*: the data is damaged")
			s.startWorker()
			sound.finishes()
			s.run(sanguine, "rm", cut.id, halved.id)
		})
	}
}

func TestAHalvedListOfJobsLosesNone(t *testing.T) {
	s, server := newShell(t).serving(sanguine, "serve", "--data=jobs")
	var ids []string
	for range 3 {
		ids = append(ids, strings.TrimSpace(s.run(tally, "submit", "tally", smallGraph)))
	}
	server.kill()
	s.check(halve(s.streamFile("jobs", "sanguine_jobs", "msgs/1.blk")))
	server.again().url()
	s.startWorker()
	s.delivers(smallVertices, "result", ids[0])
	for _, id := range ids[1:] {
		s.failsAs(id, "the list of jobs lost its entry: the data is damaged")
	}
	s.delivers(smallVertices, "resume", ids[2])
}
