package pipeline

import (
	"errors"
	"fmt"
	"hash/crc32"
	"maps"
	"reflect"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
)

// encoders is how many objects are encoded and stored at once.
const encoders = 4

// ErrDiverged reports a replay that did not ask for the step that is stored.
var ErrDiverged = errors.New("it does not follow from the steps before it")

// Fingerprint puts a digest of a step's graph and start values among its parameters.
// It passes each object to store on the way, so that none is encoded twice.
func Fingerprint(step *plan.Plan, store func(name string, data []byte) error) error {
	var group errgroup.Group
	group.SetLimit(encoders)
	var digest atomic.Uint64 // a sum, since the objects come in any order
	for _, object := range step.Objects() {
		group.Go(func() error {
			data := object.Encode()
			digest.Add(checksum(object.Name, data))
			return store(object.Name, data)
		})
	}
	err := group.Wait()
	step.Spec.Params[job.FingerprintParam] = fmt.Sprintf("%016x", digest.Load())
	return err
}

// checksum guards against mistakes, and not against an enemy. Processors compute both halves.
func checksum(name string, data []byte) uint64 {
	seed := crc32.ChecksumIEEE([]byte(name))
	high := crc32.Update(seed, crc32.IEEETable, data)
	low := crc32.Update(seed, crc32.MakeTable(crc32.Castagnoli), data)
	return uint64(high)<<32 | uint64(low)
}

// CheckSame reports whether a step that a replay has planned is the one that was stored.
func CheckSame(step *plan.Plan, stored *job.Spec) error {
	planned := step.Spec
	if planned.Params[job.FingerprintParam] == "" {
		_ = Fingerprint(step, func(string, []byte) error { return nil }) // only storing can fail
	}
	var difference string
	switch {
	case planned.StepName() != stored.StepName():
		difference = "it ran " + stored.StepName()
	case planned.Params[job.FingerprintParam] != stored.Params[job.FingerprintParam]:
		difference = "it had another graph or other start values"
	case !maps.Equal(planned.Params, stored.Params) || planned.Settings != stored.Settings:
		difference = "it had other parameters or options"
	case !reflect.DeepEqual(planned.Predicates, stored.Predicates):
		difference = "it had other predicates"
	default:
		return nil
	}
	return Failure{fmt.Errorf("%w: %s. A pipeline must be deterministic: "+
		"look for a range over a map, the time, or global random numbers", ErrDiverged, difference)}
}
