package job

import (
	"encoding/binary"
	"math"

	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
)

// TimedRounds is how many of the latest rounds a status has the times of.
const TimedRounds = 100

// Progress is what a status tells of the job's way to its end, beside its rounds.
type Progress struct {
	// OnlyRound says that the first round has so far signalled nothing for a second.
	OnlyRound   bool         `json:"only_round,omitempty"`
	Convergence *Convergence `json:"convergence,omitempty"`

	// Only a leader knows these, and only from when it started.
	SecondsLeft  float64   `json:"seconds_left,omitempty"`  // zero if there is no telling
	RoundSeconds []float64 `json:"round_seconds,omitempty"` // of the latest finished rounds, oldest first
}

// Convergence is how far the last finished round was from the program's goal.
type Convergence struct {
	Residual  float64 `json:"residual"`
	Tolerance float64 `json:"tolerance"`
}

// Residual names the aggregator of floats that a program drives below a tolerance.
type Residual struct {
	Aggregator int     `json:"aggregator"`
	Tolerance  float64 `json:"tolerance"`
}

func progressOf(spec *Spec, state *certifier.State) Progress {
	mayGoOn := state.Rules.Phased || state.Rules.Stabilizing || state.Signalled.Len() > 0
	progress := Progress{OnlyRound: state.Round == 0 && state.Counts.Committed > 0 && !mayGoOn}
	if spec.Residual != nil {
		progress.Convergence = spec.Residual.in(state.Totals())
	}
	return progress
}

// in returns nil for a round that added nothing, or whose total JSON cannot hold.
func (r Residual) in(totals []byte) *Convergence {
	const floatBytes = 8
	for reader := codec.NewReader(totals); reader.More() && reader.Err() == nil; {
		aggregator := reader.Size()
		total := reader.Bytes()
		if aggregator != r.Aggregator || len(total) != floatBytes {
			continue
		}
		residual := math.Float64frombits(binary.LittleEndian.Uint64(total))
		if residual > 0 && !math.IsInf(residual, 0) {
			return &Convergence{Residual: residual, Tolerance: r.Tolerance}
		}
	}
	return nil
}

// Share returns how much of the whole job is done, from 0 to 1, and whether that is known.
func (s Status) Share() (share float64, known bool) {
	switch {
	case s.State == Done:
		return 1, true
	case s.Convergence != nil: // it ends when it has converged, so its rounds are only a limit
		return 0, false
	case s.Rounds > 0:
		return min(1, (float64(s.Round)+s.RoundShare())/float64(s.Rounds)), true
	case s.OnlyRound:
		return s.RoundShare(), true
	}
	return 0, false
}

// RoundShare returns how much of this round is done.
func (s Status) RoundShare() float64 {
	return max(0, float64(s.Active-s.Pending)/float64(max(s.Active, 1)))
}
