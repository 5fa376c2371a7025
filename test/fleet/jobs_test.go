//go:build unix

package fleet

import (
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

func TestJobsSideBySide(t *testing.T) {
	s, _ := newShell(t).serving(sanguine, "serve")
	s.startWorker()
	s.start(sanguine, "worker", "--region=1")
	slow := s.submitSlow()
	partitioned := s.submitSlow("--servers=5")
	removed := s.submitSlow()
	if replicas := len(partitioned.advances().Replicas); replicas != 5 {
		t.Errorf("%d replicas", replicas)
	}
	s.start(sanguine, "run", "color", graph, "--wan=lab50", "--batch=2000").exits(0, "check passed")
	s.start(sanguine, "rm", removed.id).exits(1, "is running")
	s.run(sanguine, "rm", "--force", removed.id)
	removed.watcher.exits(1, "no such job")
	s.expect(s.run(sanguine, "jobs"), `SUBMITTED +DISK\n`+slow.id+` +running.*\n`+partitioned.id+` +running.*\ncolor-\w+ +done +color +grid.edgelist +6,400 .*\n$`)
	slow.finishes()
	partitioned.finishes()
	slow.watcher.exits(0, "")
}

func TestOnlyAbleWorkersTakeTasks(t *testing.T) {
	s, _ := newShell(t).serving(sanguine, "serve")
	without := s.start(sanguine, "worker")
	other := s.with("TALLY_VERSION=2").startWorker()
	j := s.submitSlow()
	without.says(&without.stderr, "needs the app tally, which this binary does not have")
	other.says(&other.stderr, `needs version 0\+\w+ of the app tally, and this binary has version 2\+`)
	second := s.with("TALLY_VERSION=2")
	second.delivers(smallVertices, "result", strings.TrimSpace(second.run(tally, "submit", "tally", smallGraph)))
	j.reaches("a wait for a worker, with nothing done", func(s job.Status) bool {
		return strings.HasPrefix(s.Waiting, "a worker that has the app tally, version 0+") && s.Tasks == 0
	})
	s.startWorker()
	j.finishes()
	if times := strings.Count(other.stderr.String(), "needs version"); times != 1 {
		t.Errorf("the worker said why %d times", times)
	}
}

func TestCancelTimeoutAndResume(t *testing.T) {
	s, _ := newShell(t).serving(sanguine, "serve")
	id := strings.TrimSpace(s.run(tally, s.slowArgs("submit", "--timeout=1s")...))
	s.until("the servers to end the job unasked", func() bool { return strings.Contains(s.run(sanguine, "jobs"), "cancelled") })
	s.start(tally, "result").exits(1, "timed out waiting for a worker that has the app tally.*'tally resume --nats")

	s.startWorker()
	s.start(tally, "resume", "--timeout=1s").exits(1, "timed out waiting for")
	resumed := func() *process {
		p := s.start(tally, "resume", id)
		s.until("the job to run", func() bool { return strings.Contains(s.run(sanguine, "jobs"), "running") })
		s.watch(id).advances()
		return p
	}
	waiting := resumed()
	s.run(sanguine, "cancel", id)
	waiting.exits(1, "the job was cancelled")
	s.expect(s.run(sanguine, "status", id), `state    cancelled.*\nupdates  [1-9]`)

	waiting = resumed()
	waiting.signal(syscall.SIGINT)
	waiting.exits(1, "interrupted; job "+id+" is cancelled, and 'tally resume")

	s.write("gate", "")
	s.delivers(vertices, "resume", id)
	s.start(sanguine, "cancel", id).exits(1, "already ended")
}

func TestBrokenJobsAreListedAndRemoved(t *testing.T) {
	s, server := newShell(t).serving(tally, "fleet", "--workers=1")
	js := s.jetStream(server.url())
	first := strings.TrimSpace(s.run(tally, "submit", "tally", smallGraph))
	must(js.Publish(t.Context(), "sanguine-jobs.garbled", []byte("{")))
	must(js.Publish(t.Context(), "sanguine-jobs.newer", []byte(`{"version":99}`)))
	must(js.CreateStream(t.Context(), jetstream.StreamConfig{Name: "sanguine_journal_half"})) // as a killed submit leaves

	second := strings.TrimSpace(s.run(tally, "submit", "tally", smallGraph))
	s.delivers(smallVertices, "result", second)
	s.expect(s.run(tally, "jobs"), `garbled +unreadable.*\nnewer +unreadable.*\nhalf +incomplete`)
	s.start(tally, "status", "newer").exits(1, "format version 99")
	s.start(tally, "status").exits(1, "name a job")

	s.run(tally, "rm", "--force", "garbled", "newer", "half", first, second)
	s.until("only the registry to be left", func() bool { return must(js.AccountInfo(t.Context())).Streams == 1 })
	s.start(tally, "rm", "half").exits(2, "no such job")
}

// A worker must not send its messages to a leader of an earlier build, nor the other way round.
func TestALeaderConvertsAnOlderEntry(t *testing.T) {
	s, server := newShell(t).serving(sanguine, "serve", "--role=nats,replica")
	id := strings.TrimSpace(s.run(tally, "submit", "tally", smallGraph))
	js := s.jetStream(server.url())
	entry := func() string {
		return string(must(must(js.Stream(t.Context(), "sanguine_jobs")).GetLastMsgForSubject(t.Context(), "sanguine-jobs."+id)).Data)
	}
	rest := s.expect(entry(), `^{"version":2,(.*)`)[1]
	must(js.Publish(t.Context(), "sanguine-jobs."+id, []byte(`{"version":1,`+rest)))

	worker := s.startWorker()
	worker.says(&worker.stderr, "has format version 1 until a leader of this build takes it over")
	s.start(sanguine, "serve", "--role=leader")
	worker.says(&worker.stderr, "serving a job job=")
	s.expect(entry(), `^{"version":2,`)
	s.delivers(smallVertices, "result", id)
}

func TestSnapshotsTrimALongJob(t *testing.T) {
	s, server := newShell(t).serving(tally, "fleet", "--workers=1", "--data=jobs")
	j := s.submitSlow("--param=rounds=2", "--param=pace=1", "--batch=64", "--snapshot-bytes=40000")
	j.reaches("several snapshots", func(s job.Status) bool { return s.Seq > 90 })
	server.kill()
	server.again().url()
	s.write("gate", "")
	s.start(tally, "result").exits(0, "12,800 committed(?s).*check passed")

	span := s.expect(s.run(tally, "verify"), `records (\d+) to (\d+) \(from its oldest snapshot, since the journal before that was trimmed\)`)
	from := must(strconv.Atoi(span[1]))
	to := must(strconv.Atoi(span[2]))
	journal := must(s.jetStream(server.url()).Stream(t.Context(), "sanguine_journal_"+j.id)).CachedInfo().State
	if from < to/2 || int(journal.Msgs) > to/2 {
		t.Errorf("verified records %d to %d, and %d are kept", from, to, journal.Msgs)
	}
}

// children waits until a fleet has started so many workers, and returns their process ids.
func children(fleet *process, n int) (ids []int) {
	for _, id := range fleet.says(&fleet.stderr, "(?s)"+strings.Repeat(`pid=(\d+) .*?`, n))[1:] {
		ids = append(ids, must(strconv.Atoi(id)))
	}
	return ids
}

func TestFleetKeepsItsWorkersAndLeavesNone(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGTERM} {
		t.Run(signal.String(), func(t *testing.T) {
			s, _ := newShell(t).serving(sanguine, "serve", "--role=nats")
			fleet := s.with("SANGUINE_WORKERS=2").start(tally, "fleet")
			s.check(syscall.Kill(children(fleet, 2)[0], syscall.SIGKILL))
			ids := children(fleet, 3)
			fleet.says(&fleet.stderr, `(?s)will be restarted.*joined.* worker=\d`)

			fleet.signal(signal)
			if signal == syscall.SIGTERM {
				fleet.exits(0, "")
			}
			for _, id := range ids {
				s.until("a worker to exit", func() bool {
					ps := s.start("ps", "-o", "stat=", "-p", strconv.Itoa(id))
					return ps.wait() != 0 || strings.Contains(ps.stdout.String(), "Z")
				})
			}
		})
	}
}

// Only Linux has the kernel's help, so the pipe must do alone.
func TestAMemberExitsWhenItsPipeCloses(t *testing.T) {
	s, _ := newShell(t).serving(sanguine, "serve", "--role=nats")
	s.start("sh", "-c", `until grep -qs joined log; do sleep 0.1; done | "$0" worker --fleet-member=1 2>log`, tally).exits(0, "")
}
