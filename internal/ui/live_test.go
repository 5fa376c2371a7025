package ui

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

func TestAFastJobIsDrawnAndTimedAsItRuns(t *testing.T) {
	t.Parallel()
	const steps = 1_000_000
	s := newStage(t, Config{Apps: []program.App{weatherApp}})
	// With no snapshot to jump to, only the leader can show its values.
	p := s.submit(weatherApp, map[string]string{"steps": fmt.Sprint(steps)}, must(graphs.Grid(100, 100)), job.Settings{Workers: 1, SnapshotBytes: 1 << 30})
	id := p.Spec.ID
	s.observe()
	wait := s.drive(p)
	var detail *jobDetail
	eventually(t, "the job has a pace", func() bool {
		detail = s.awaitState(id, job.Running)
		return detail.Left > 0 && len(detail.Status.RoundSeconds) > 1 && len(detail.Workers) == 1 && detail.Workers[0].Rate > 0
	})
	process := fmt.Sprintf(" pid %d", os.Getpid())
	if *detail.Share > float64(detail.Round+1)/steps || detail.Params["steps"] != fmt.Sprint(steps) ||
		!strings.HasSuffix(detail.Workers[0].Process, process) || !strings.HasSuffix(detail.Status.Leader, process) {
		t.Errorf("the job is shown as %+v", detail)
	}
	if nodes := getJSON[pageState](s, "api/state").Nodes; len(nodes) != 1 || !nodes[0].Up {
		t.Errorf("the nodes are %+v", nodes)
	}
	for range 3 {
		reached := s.awaitState(id, job.Running).Status.Seq
		eventually(t, "the drawing has caught up", func() bool { return getJSON[struct{ Seq uint64 }](s, "api/jobs/"+id+"/frame").Seq > reached })
	}
	if followed := must(s.observer.find(id).parts()).drawing.state.Seq; followed > 0 {
		t.Errorf("the drawing read the journal up to record %d", followed)
	}

	must(s.engine.Cancel(t.Context(), id))
	wait()
	if ended := s.awaitState(id, job.Cancelled); ended.Workers[0].Tasks > 0 || ended.Workers[0].Committed == 0 || ended.Left > 0 {
		t.Errorf("once it has ended, it is shown as %+v", ended)
	}
}
