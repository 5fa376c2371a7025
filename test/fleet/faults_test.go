//go:build unix

package fleet

import (
	"slices"
	"syscall"
	"testing"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

func inBothModes(t *testing.T, test func(s shell, mode string)) {
	t.Parallel()
	for _, mode := range []string{"optimistic", "sequential"} {
		t.Run(mode, func(t *testing.T) { test(newShell(t), "--mode="+mode) })
	}
}

func TestWorkerFaults(t *testing.T) {
	inBothModes(t, func(s shell, mode string) {
		s, _ = s.serving(sanguine, "serve")
		first := s.startWorker()
		second := s.startWorker()
		j := s.submitSlow(mode)
		j.reaches("both workers to hold tasks", func(s job.Status) bool {
			return len(s.Workers) == 2 && s.Workers[0].Tasks > 0 && s.Workers[1].Tasks > 0
		})

		first.signal(syscall.SIGSTOP)
		j.hasWorkers(1)
		j.advances()
		first.signal(syscall.SIGCONT) // with tasks that have since been done by the other
		j.hasWorkers(2)

		first.kill()
		second.kill()
		j.waitsFor("a worker that has the app tally")
		j.reaches("the dead workers' locks to be freed", func(s job.Status) bool {
			return !slices.ContainsFunc(s.Replicas, func(r job.ReplicaStatus) bool { return !r.Up || r.Locks > 0 })
		})
		s.startWorker()
		j.finishes()
	})
}

func replicaIs(number int, up bool) func(job.Status) bool {
	return func(s job.Status) bool {
		return len(s.Replicas) > number && s.Replicas[number].Up == up && s.Replicas[number].Lag < 4
	}
}

func TestReplicaFaults(t *testing.T) {
	inBothModes(t, func(s shell, mode string) {
		s, _ = s.serving(sanguine, "serve", "--role=nats,leader")
		home := s.start(sanguine, "serve", "--role=replica", "--replica=0")
		others := s.start(sanguine, "serve", "--role=replica", "--replica=1,2")
		s.start(tally, "worker", "--workers=2")
		j := s.submitSlow(mode)
		j.advances()

		home.signal(syscall.SIGSTOP)
		j.reaches("a frozen replica to count as down", replicaIs(0, false))
		j.advances()
		home.signal(syscall.SIGCONT)
		j.reaches("it to catch up", replicaIs(0, true))

		home.kill()
		others.kill()
		j.waitsFor("0 of its 3 replicas are up")
		home.again()
		s.start(sanguine, "serve", "--role=replica", "--replica=2")
		j.reaches("an empty replica to catch up", replicaIs(0, true))
		j.finishes()
	})
}

func TestLeaderFaults(t *testing.T) {
	s, _ := newShell(t).serving(sanguine, "serve", "--role=nats,replica")
	s.start(tally, "worker", "--workers=2")
	first := s.start(sanguine, "serve", "--role=monitor", "-vv")
	j := s.submitSlow()
	j.advances()
	second := s.start(sanguine, "serve", "--role=coordinator", "-vv")
	second.says(&second.stderr, "leading")

	second.signal(syscall.SIGSTOP)
	first.says(&first.stderr, "(?s)leading.*leading")
	j.advances()
	second.signal(syscall.SIGCONT) // it wakes believing that it leads

	first.kill()
	second.says(&second.stderr, "(?s)leading.*leading")
	second.kill()
	j.waitsFor("a leader")
	s.expect(s.run(sanguine, "status"), `waiting for a leader.*\nupdates  [1-9]`)
	first.again()
	j.finishes()
}

func TestEverythingAtOnce(t *testing.T) {
	s, nats := newShell(t).serving(sanguine, "serve", "--role=nats", "--data=jobs")
	all := []*process{nats, s.start(sanguine, "serve", "--role=replica"), s.start(sanguine, "serve", "--role=monitor"), s.startWorker(), s.startWorker()}
	j := s.submitSlow()
	j.advances()

	for _, p := range all {
		p.signal(syscall.SIGSTOP)
	}
	j.waitsFor("S") // NATS or JetStream
	for _, p := range all {
		p.signal(syscall.SIGCONT)
	}
	j.advances()

	nats.kill() // the others must find their way back by themselves
	all[0] = nats.again()
	before := j.advances()

	for _, p := range all {
		p.signal(syscall.SIGKILL)
	}
	for _, p := range all {
		p.wait()
		p.again()
	}
	j.waitsForRecovery(before)
	j.finishes()
}

// waitsForRecovery wants new workers to carry on from at least the commits that were reported.
func (j *slowJob) waitsForRecovery(before job.Status) {
	j.Helper()
	after := j.reaches("new workers", func(s job.Status) bool {
		return s.Active > 0 && len(s.Workers) > 0 &&
			!slices.ContainsFunc(before.Workers, func(w job.WorkerStatus) bool { return w.ID == s.Workers[0].ID })
	})
	if after.Committed < before.Committed {
		j.Fatalf("%d commits before the crash, and %d after", before.Committed, after.Committed)
	}
}
