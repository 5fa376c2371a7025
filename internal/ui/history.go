package ui

import (
	"time"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

const maxSamples = 120

// sample is a job's totals at some seconds after its submission.
type sample struct {
	At         float64 `json:"at"`
	Committed  uint64  `json:"committed"`
	Aborted    uint64  `json:"aborted"`
	Violations uint64  `json:"violations"`
	Changes    uint64  `json:"changes"`
}

// history spans a whole job in bounded room: when it is full, every other sample goes.
// The last sample is always the latest status.
type history struct {
	samples []sample
	spacing float64 // the least seconds between the others
}

func (h *history) add(at time.Duration, status job.Status) {
	if n := len(h.samples); n >= 2 && h.samples[n-1].At-h.samples[n-2].At < h.spacing {
		h.samples = h.samples[:n-1]
	}
	if len(h.samples) == maxSamples {
		for i := range maxSamples / 2 {
			h.samples[i] = h.samples[2*i]
		}
		h.samples = h.samples[:maxSamples/2]
		h.spacing = (at.Seconds() - h.samples[0].At) / (maxSamples / 2)
	}
	h.samples = append(h.samples, sample{at.Seconds(), everCommitted(&status), status.Aborted, status.Violations, changesTaken(&status)})
}
