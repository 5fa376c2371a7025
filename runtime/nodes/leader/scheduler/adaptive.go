package scheduler

const (
	// leastSample is how many vertices must be seen before a share means anything.
	leastSample = 200
	maxPatience = 1 << 10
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
	if a.issued, a.troubled = a.issued+issued, a.troubled+aborted; a.strong {
		a.troubled += lost
	}
	if a.issued < max(sample, leastSample) {
		return
	}
	share := float64(a.troubled) / float64(a.issued)
	a.issued, a.troubled = 0, 0
	if a.calm++; share >= a.threshold/2 {
		a.calm = 0
	}
	switch {
	case !a.strong && share > a.threshold:
		a.strong, a.switches, a.patience = true, a.switches+1, min(max(2, 2*a.patience), maxPatience)
	case a.strong && a.calm >= a.patience:
		a.strong, a.switches = false, a.switches+1
	}
}

// Quorums reports whether new tasks lock and read on quorums whatever the store's
// setting, and how often adaptive mode has changed that. A job also stays on them
// once broken locks have needed a second recovery, so that there is no third.
func (c *Scheduler) Quorums() (strong bool, switches int) {
	lockRecoveries := 0
	for _, attempt := range c.state.Recoveries {
		if attempt.Predicate == "" {
			lockRecoveries++
		}
	}
	return c.adapter.strong || lockRecoveries >= 2, c.adapter.switches
}
