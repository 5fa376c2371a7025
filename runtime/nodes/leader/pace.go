package leader

import (
	"slices"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const (
	// rateSpan is the least that a worker's rate looks back, since tasks commit in bursts. The most is twice that.
	rateSpan = 2 * time.Second
	// forecastSpan is the same for the time left.
	forecastSpan = 10 * time.Second
)

// pace times what a leader sees, for the job's status. No verdict depends on it.
type pace struct {
	round        int
	roundBegan   time.Time // zero if this leader did not see it begin
	roundSeconds []float64

	workers map[uint64]*workerPace
	share   trend
	delays  delays
}

type workerPace struct {
	committed uint64
	trend     trend
}

// trend follows how fast a number rises.
type trend struct{ older, newer reading }

type reading struct {
	at    time.Time
	value float64
}

// rate takes the number's latest value, and returns its rise in a second. A fall starts it afresh.
func (t *trend) rate(now reading, span time.Duration) float64 {
	if t.older.at.IsZero() || now.value < t.newer.value {
		*t = trend{older: now, newer: now}
	}
	if now.at.Sub(t.newer.at) >= span {
		*t = trend{older: t.newer, newer: now}
	}
	if !now.at.After(t.older.at) {
		return 0
	}
	return (now.value - t.older.value) / now.at.Sub(t.older.at).Seconds()
}

// note follows each record that the leader judges while it leads.
func (p *pace) note(now time.Time, state *certifier.State, record *certifier.Record, verdict certifier.Verdict) {
	if record.Kind == certifier.KindTask && !verdict.Void {
		p.worker(record.Worker, now).committed += uint64(max(0, len(record.Vertices)-len(verdict.Aborts)))
	}
	if !verdict.Void {
		p.delays.note(now, state, record.Kind)
	}
	switch {
	case record.Kind == certifier.KindEdit && !verdict.Void: // the rounds count afresh, and the wait for it was no part of one
		p.roundSeconds = nil
	case state.Round == p.round+1 && !p.roundBegan.IsZero():
		p.roundSeconds = append(p.roundSeconds, now.Sub(p.roundBegan).Round(time.Microsecond).Seconds())
		p.roundSeconds = p.roundSeconds[max(0, len(p.roundSeconds)-job.TimedRounds):]
	case state.Round < p.round: // a recovery took rounds back
		p.roundSeconds = p.roundSeconds[:max(0, len(p.roundSeconds)-(p.round-state.Round))]
	case state.Round == p.round && (state.Counts.Tasks > 0 || !p.roundBegan.IsZero()):
		return
	}
	p.round = state.Round
	p.roundBegan = now
}

// lead starts afresh, since a standby times nothing.
func (p *pace) lead(state *certifier.State) {
	*p = pace{round: state.Round, workers: map[uint64]*workerPace{}}
}

func (p *pace) worker(id uint64, now time.Time) *workerPace {
	if p.workers[id] == nil {
		p.workers[id] = &workerPace{}
		p.workers[id].trend.rate(reading{at: now}, rateSpan)
	}
	return p.workers[id]
}

// addTo gives a status its times and rates.
func (p *pace) addTo(status *job.Status, now time.Time) {
	status.RoundSeconds = slices.Clone(p.roundSeconds)
	for i := range status.Workers {
		shown := &status.Workers[i]
		worker := p.worker(shown.ID, now)
		shown.Committed = worker.committed
		shown.Rate = worker.trend.rate(reading{now, float64(worker.committed)}, rateSpan)
	}
	if status.Changes != nil {
		p.delays.addTo(status.Changes, now)
	}
	share, known := status.Share()
	if !known || share == 0 || status.Waiting != "" {
		p.share = trend{}
		return
	}
	if rate := p.share.rate(reading{now, share}, forecastSpan); rate > 0 {
		status.SecondsLeft = (1 - share) / rate
	}
}
