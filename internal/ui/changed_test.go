package ui

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// serve runs every job's nodes until the test ends.
func (s *stage) serve(apps ...program.App) {
	ctx, stop := context.WithCancel(s.tb.Context())
	var serving sync.WaitGroup
	serving.Go(func() {
		_ = s.engine.Serve(ctx, cluster.Host{Leader: true, Replica: func(int) bool { return true }, Workers: 1, Apps: apps}) // it ends when stopped
	})
	s.tb.Cleanup(func() {
		stop()
		serving.Wait()
	})
}

func TestAChangingJobShowsItsChangesAndTheirDelay(t *testing.T) {
	t.Parallel()
	s := newStage(t, Config{Apps: []program.App{colorApp}})
	id := s.submit(colorApp, nil, crowdedGraph(30), job.Settings{}).Spec.ID
	s.observe()
	s.serve(colorApp)
	s.awaitState(id, job.Done)
	first := getJSON[sent](s, "api/jobs/"+id+"/frame")

	changer := must(s.engine.Changer(id, nil))
	for i, operation := range []job.Operation{
		job.NewOperation(false, "new", markup+"1"), job.NewOperation(false, "newer", "new"), job.NewOperation(true, markup+"0", ""),
	} {
		must(changer.Change(t.Context(), job.Change{ID: fmt.Sprint(i), Operations: []job.Operation{operation}}, func() {}))
	}
	eventually(t, "the changes are shown as settled", func() bool {
		detail := s.awaitState(id, job.Done)
		changes := detail.Status.Changes
		return detail.Live && detail.Vertices == 31 && changes.Taken == 3 && changes.DelaySeconds > 0 && changes.WaitingSeconds == 0
	})
	eventually(t, "the changed graph is drawn", func() bool {
		values := getJSON[sent](s, "api/jobs/"+id+"/frame").Values
		names := getJSON[struct{ Names []string }](s, "api/jobs/"+id+"/layout").Names
		return len(values) == len(first.Values)+1 && len(names) == len(values) && slices.Contains(names, "newer") && !slices.Contains(names, markup+"0")
	})
	if want := fmt.Sprintf("sanguine_changes_total{job_id=%q} 3\n", id); !strings.Contains(s.get("metrics").body, want) {
		t.Errorf("there is no line %s", want)
	}
}
