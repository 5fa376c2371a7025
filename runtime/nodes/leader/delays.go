package leader

import (
	"time"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// delays times changes to the graph, from the journal to their settlement.
type delays struct {
	unsettled []arrival // oldest first
	latest    time.Duration
}

type arrival struct {
	seq uint64
	at  time.Time
}

func (d *delays) note(now time.Time, state *certifier.State, kind certifier.Kind) {
	if kind == certifier.KindChange {
		d.unsettled = append(d.unsettled, arrival{state.Seq, now})
	}
	settled := 0
	for settled < len(d.unsettled) && d.unsettled[settled].seq <= state.Changes.SettledThrough {
		settled++
	}
	if settled > 0 {
		d.latest = now.Sub(d.unsettled[0].at)
		d.unsettled = d.unsettled[settled:]
	}
}

func (d *delays) addTo(status *job.ChangeStatus, now time.Time) {
	status.DelaySeconds = d.latest.Seconds()
	if len(d.unsettled) > 0 {
		status.WaitingSeconds = now.Sub(d.unsettled[0].at).Seconds()
	}
}
