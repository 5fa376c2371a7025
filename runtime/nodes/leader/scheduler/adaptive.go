package scheduler

import (
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const (
	// leastSample is how many vertices must be seen before a share means anything.
	leastSample                = 200
	leastPatience, maxPatience = 2, 1 << 10
	// A sample is a window of tasks, but at most one vertex in so many.
	mostSampled = 8
)

// adapter moves an adaptive job to quorums and back. It does not flap, for two
// reasons: the way back has a lower threshold than the way there, and each time
// the job must return to quorums it waits twice as long before it tries again.
type adapter struct {
	threshold float64
	strong    bool
	switches  int

	issued, troubled int // vertices in this sample
	calm, patience   int // samples in a row below the lower threshold, and how many it takes
}

// observe takes a verdict. Trouble is aborts or violations; on quorums, where there are
// none, it is lost locks, which show the conflicts that would be aborts on the weak store.
func (a *adapter) observe(issued, aborted, lost, sample int) {
	a.issued += issued
	a.troubled += aborted
	if a.strong {
		a.troubled += lost
	}
	if a.issued < max(sample, leastSample) {
		return
	}
	share := float64(a.troubled) / float64(a.issued)
	a.issued = 0
	a.troubled = 0
	a.calm++
	if share >= a.threshold/2 {
		a.calm = 0
	}
	switch {
	case !a.strong && share > a.threshold:
		a.strong = true
		a.switches++
		a.patience = min(max(leastPatience, 2*a.patience), maxPatience)
	case a.strong && a.calm >= a.patience:
		a.strong = false
		a.switches++
	}
}

func (s *Scheduler) adapt(ended *task, record *certifier.Record, verdict certifier.Verdict) {
	// A task from before the last switch says nothing of the setting that holds now.
	if s.spec.Settings.Mode != job.Adaptive || ended.strong != s.adapter.strong {
		return
	}
	sample := min(s.window.current*s.spec.Settings.Batch, s.state.Vertices()/mostSampled)
	s.adapter.observe(len(ended.vertices), max(len(verdict.Aborts), s.reported), len(record.Losers), sample)
	s.reported = 0
}

// Quorums reports whether new tasks lock and read on quorums whatever the store's
// setting, and how often adaptive mode has changed that. A job also stays on them
// once broken locks have needed a second recovery, so that there is no third.
func (s *Scheduler) Quorums() (strong bool, switches int) {
	lockRecoveries := 0
	for _, attempt := range s.state.Recoveries {
		if attempt.Predicate == "" {
			lockRecoveries++
		}
	}
	return s.adapter.strong || lockRecoveries >= 2, s.adapter.switches
}
