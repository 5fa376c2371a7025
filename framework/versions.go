package framework

import (
	"fmt"

	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// A Superseder keeps the earlier versions of its program, so that the jobs that they started
// can still be resumed, verified and printed. New jobs get the Superseder itself.
//
// Each version has its own [Traits] Version, and is given the parameters that its job ran with.
// List them all: an earlier version is not asked for its own.
type Superseder[V any] interface {
	Supersedes() []Program[V]
}

// earlierVersions returns an app for each other version that a kept job may name.
func (a app[V]) earlierVersions(current *typedProgram[V]) ([]program.App, error) {
	if a.superseded {
		return nil, nil
	}
	var superseded []Program[V]
	if superseder, ok := a.program.(Superseder[V]); ok {
		superseded = superseder.Supersedes()
	}
	apps := a.lossyVersion(current)
	taken := map[string]bool{current.version: true}
	for _, p := range superseded {
		typed, err := bind(p)
		if err != nil {
			return nil, fmt.Errorf("an earlier version: %w", err)
		}
		// A job names its code by version alone, so two alike would run each other's jobs.
		if taken[typed.version] {
			return nil, fmt.Errorf("the earlier version %T needs a Traits.Version of its own", p)
		}
		taken[typed.version] = true
		earlier := app[V]{name: a.name, summary: a.summary, program: p, superseded: true}
		apps = append(apps, earlier.ofItsKind())
		apps = append(apps, earlier.lossyVersion(typed)...)
	}
	return apps, nil
}
