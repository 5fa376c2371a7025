package programtest

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// recordedRounds bounds the rounds whose contributions are kept.
const recordedRounds = 64

// recorder is a program that keeps what each vertex last added to the aggregators in each round.
type recorder struct {
	program.Program
	added [recordedRounds]map[uint32][]byte
}

func newRecorder(p program.Program) *recorder {
	r := &recorder{Program: p}
	for round := range r.added {
		r.added[round] = map[uint32][]byte{}
	}
	return r
}

// Updater makes the frame strict, so that it keeps each update's contributions apart, and finds a value that is never Set.
func (r *recorder) Updater(frame *program.Frame) program.Updater {
	frame.Strict = true
	return recordingUpdater{r.Program.Updater(frame), r, frame}
}

type recordingUpdater struct {
	program.Updater
	recorder *recorder
	frame    *program.Frame
}

func (u recordingUpdater) Update() error {
	frame := u.frame
	before := len(frame.Out.Contributions)
	err := u.Updater.Update()
	if added := frame.Out.Contributions[before:]; err == nil && frame.Round < recordedRounds && len(added) > 0 {
		u.recorder.added[frame.Round][frame.Vertex] = bytes.Clone(added)
	}
	return err
}

// checkMerging totals each round's contributions in other orders and groups.
func (r *recorder) checkMerging(random *rand.Rand) error {
	for round, added := range r.added {
		var parts [][]byte
		for _, vertex := range slices.Sorted(maps.Keys(added)) {
			parts = append(parts, added[vertex])
		}
		if len(parts) < 2 {
			continue
		}
		want, err := r.total(round, parts, 1)
		if err != nil {
			continue // a merge that fails has failed the job too, or only ever met with an aborted update
		}
		slices.Reverse(parts)
		for _, group := range []int{1, 2, 1 + random.IntN(len(parts))} {
			if got, err := r.total(round, parts, group); err != nil || !bytes.Equal(got, want) {
				return fmt.Errorf("an aggregator's merge depends on the order: what was added in round %d gives another total when it is reordered.\n"+
					"A merge must be associative and commutative: break ties, keep lists sorted, and add floats with framework.Sum", round)
			}
			random.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
		}
	}
	return nil
}

// total merges the parts in groups, as tasks do, and then closes the round.
func (r *recorder) total(round int, parts [][]byte, group int) ([]byte, error) {
	var all []byte
	for task := range slices.Chunk(parts, group) {
		merged, err := r.Merge(slices.Concat(task...))
		if err != nil {
			return nil, err
		}
		all = append(all, merged...)
	}
	totals, _, err := r.Close(round, all)
	return totals, err
}
