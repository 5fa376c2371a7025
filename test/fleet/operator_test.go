//go:build unix

package fleet

import (
	"strings"
	"testing"
)

func TestAServerTellsOfFailuresAndExpiresFinishedJobs(t *testing.T) {
	s, server := newShell(t).serving(sanguine, "serve", "--expire-after=1s")
	kept := strings.TrimSpace(s.run(tally, "submit", "tally", smallGraph))
	s.run(sanguine, "cancel", kept)
	s.startWorker()
	failed := strings.TrimSpace(s.run(tally, "submit", "tally", smallGraph, "-p", "rounds=3", "--max-rounds=1"))
	done := strings.TrimSpace(s.run(tally, "submit", "tally", smallGraph))

	server.says(&server.stderr, `(?m)^\d{4}-\d\d-\d\d \d\d:\S+ ERR a job failed cause="the program did not converge.* job=`+failed)
	server.says(&server.stderr, `INF a job is done job=`+done)
	for _, id := range []string{failed, done} {
		server.says(&server.stderr, `deleted an expired job .*job=`+id)
	}
	s.expect(s.run(sanguine, "jobs"), `^JOB.*\n`+kept+` +cancelled .* KiB\n$`)
}

func TestALostQuorumOfTheStoreIsAWarning(t *testing.T) {
	s, leader := newShell(t).serving(sanguine, "serve", "--role=nats,leader")
	s.submitSlow()
	leader.says(&leader.stderr, `WRN lost the quorum of the store N3R1W1 error="0 of its 3 replicas are up"`)
	s.start(sanguine, "serve", "--role=replica")
	leader.says(&leader.stderr, `INF regained the quorum of the store`)
}
