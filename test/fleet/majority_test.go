//go:build unix && chaos

package fleet

import (
	"net/http"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

// busyTrio starts three nodes, a worker and a slow job.
func busyTrio(t *testing.T) (*trio, *slowJob) {
	c := newTrio(t)
	c.up(0, 1, 2)
	c.startWorker()
	j := c.submitSlow()
	j.advances()
	return c, j
}

func TestChaosTwoOfThreeReturn(t *testing.T) {
	c, j := busyTrio(t)
	c.down(0, 1, 2)
	began := time.Now()
	c.up(0, 1)
	submit := c.start(tally, "submit", "tally", smallGraph)
	j.goesOn()
	submit.exits(0, "stored on the other two")
	id := c.expect(submit.stdout.String(), `\S+`)[0]
	c.run(tally, "result", id)
	c.inTime("a new job was done", began)

	c.up(2)
	c.hasThreeCopies(c.connect(c.clients[2]), id)
	c.down(0)
	c.delivers(smallVertices, "result", id)
	j.finishes()
}

func TestChaosOneIsLostAndAnotherRestarts(t *testing.T) {
	c, j := busyTrio(t)
	c.readiness(2, http.StatusOK)
	c.down(0, 1)
	began := time.Now()
	c.readiness(2, http.StatusServiceUnavailable)
	c.inTime("the last node was not ready", began)
	// If that node led the list of jobs, it answers until it steps down.
	var status *process
	c.until("status to fail", func() bool {
		status = c.start(sanguine, "status", j.id, "--nats", c.clients[2])
		failed := status.wait() != 0
		if told := status.stdout.String(); strings.Contains(told, "waiting for a leader") {
			t.Fatalf("status blames the wrong part:\n%s", told)
		}
		return failed
	})
	status.exits(1, "most of (the NATS|its) cluster")
	c.readiness(2, http.StatusServiceUnavailable)
	last := c.nodes[2]
	last.says(&last.stderr, "WRN lost the quorum of the NATS cluster")
	c.up(1)
	j.goesOn()
	last.says(&last.stderr, "regained the quorum of the NATS cluster")
	c.readiness(2, http.StatusOK)
	c.delivers(smallVertices, "result", c.submitSmall())
	j.finishes()
}

func TestChaosTheListOfJobsHasThreeCopies(t *testing.T) {
	c := newTrio(t)
	c.up(0, 1, 2)
	c.submitSmall("--copies=1")
	js := c.connect(c.urls())
	id := c.submitSmall()
	c.hasThreeCopies(js, id)

	narrow := streamInfo(js, "sanguine_jobs").Config // as the first release could leave it
	narrow.Replicas = 1
	must(js.UpdateStream(t.Context(), narrow))
	c.down(0, 1, 2)
	c.up(0, 1, 2)
	c.hasThreeCopies(js, id)
}

func TestChaosSlowSyncs(t *testing.T) {
	if err := exec.Command("strace", "-o", os.DevNull, "true").Run(); err != nil {
		t.Skipf("strace cannot delay the syncs: %v", err)
	}
	c := newTrio(t)
	slowly := []string{"-f", "--seccomp-bpf", "-o", os.DevNull, "-e", "trace=fsync,fdatasync", "-e", "inject=fsync,fdatasync:delay_exit=100000", sanguine}
	c.start("strace", append(slowly, c.nodeArgs(0)...)...).url()
	c.up(1, 2)
	c.startWorker()
	var id string
	for range 15 {
		id = c.submitSmall()
	}
	c.delivers(smallVertices, "result", id)
}

func TestChaosAPowerCutLeavesAHole(t *testing.T) {
	c, j := busyTrio(t)
	c.down(0)
	block := c.streamFile(nodeName(0), "sanguine_journal", "msgs/1.blk")
	data := must(os.ReadFile(block))
	clear(data[len(data)/3 : len(data)/2]) // pages that were never synced, before some that were written anyway
	c.check(os.WriteFile(block, data, 0o600))
	c.up(0)
	c.hasThreeCopies(c.connect(c.clients[0]), j.id)
	c.carriesAlone(0, j)
}

func TestChaosANodeIsReplaced(t *testing.T) {
	c, j := busyTrio(t)
	c.down(0)
	c.check(os.RemoveAll(c.path(nodeName(0))))
	c.up(0)
	c.readiness(0, http.StatusOK)
	c.until("a filled node", func() bool { return !c.isFilling(0) })
	c.hasThreeCopies(c.connect(c.clients[0]), j.id)
	c.carriesAlone(0, j)
}

// carriesAlone shows that a node's copy is whole: it alone has the job's latest records, so it leads, and the others are filled from it.
func (c *trio) carriesAlone(i int, j *slowJob) {
	next := (i + 1) % 3
	last := (i + 2) % 3
	c.down(next)
	j.goesOn()
	c.down(last)
	c.up(next)
	j.goesOn()
	info := streamInfo(c.connect(c.clients[i]), "sanguine_journal_"+j.id)
	if info == nil || info.Cluster.Leader != nodeName(i) || info.State.Msgs != info.State.LastSeq {
		c.Errorf("the journal is %+v", info)
	}
	j.finishes()
}
