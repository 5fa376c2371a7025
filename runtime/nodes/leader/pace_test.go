package leader

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

func TestPaceTimesRoundsWorkersAndWhatIsLeft(t *testing.T) {
	const worker, rounds = 7, 1000
	var p pace
	var status job.Status
	now := time.Unix(1, 0)
	state := &certifier.State{}
	p.lead(state)
	p.note(now, state, &certifier.Record{Kind: certifier.KindLead}, certifier.Verdict{})
	// A round is one task, of which 4 updates commit.
	run := func(count int, each time.Duration) {
		for range count {
			now = now.Add(each)
			state.Round++
			state.Counts.Tasks++
			task := &certifier.Record{Kind: certifier.KindTask, Worker: worker, Updates: certifier.Updates{Vertices: make([]uint32, 5)}}
			p.note(now, state, task, certifier.Verdict{Aborts: make([]certifier.Abort, 1)})
			status = job.Status{State: job.Running, Round: state.Round, Rounds: rounds, Workers: []job.WorkerStatus{{ID: worker}}}
			p.addTo(&status, now)
		}
	}
	run(2, time.Second)
	if !slices.Equal(status.RoundSeconds, []float64{1, 1}) {
		t.Errorf("two rounds of a second took %v", status.RoundSeconds)
	}
	run(198, time.Second/2)
	if w := status.Workers[0]; w.Committed != 800 || w.Rate != 8 || math.Abs(status.SecondsLeft-400) > 1e-6 || len(status.RoundSeconds) != job.TimedRounds {
		t.Errorf("at twice the pace, the status is %+v", status)
	}

	state.Round -= 10
	p.note(now, state, &certifier.Record{Kind: certifier.KindRestore}, certifier.Verdict{})
	run(1, time.Second)
	if status.SecondsLeft != 0 || len(status.RoundSeconds) != job.TimedRounds-9 {
		t.Errorf("after a recovery, %g s are left and %d rounds are timed", status.SecondsLeft, len(status.RoundSeconds))
	}
}
