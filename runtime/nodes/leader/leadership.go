package leader

import (
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/nodes/leader/scheduler"
)

// claimLeadership needs no election: the journal orders the claims, and the last one counts.
func (l *Leader) claimLeadership() {
	l.claiming = true
	l.fibers.Go(func(f *node.Fiber) {
		l.append(f, &certifier.Record{Kind: certifier.KindLead, Leader: l.ID})
		l.claiming = false
		l.leadSilence = 0
	})
}

// changeLead follows a lead record, whoever appended it.
func (l *Leader) changeLead() {
	l.scheduler = nil
	l.leadSilence = 0
	l.reports.fenced = 0
	if l.state.Leader == l.ID {
		l.scheduler = scheduler.New(l.Spec, l.state, l.roster)
		l.fed = l.state.Seq
		l.scheduler.Gate = gate{l}
		l.pace.lead(l.state)
		l.Log.Debug().Uint64("epoch", l.state.Epoch).Int("round", l.state.Round).Msg("leading")
	}
}
