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

// earlierVersions returns an app for each program that this one supersedes.
func (a app[V]) earlierVersions(current string) ([]program.App, error) {
	superseder, ok := a.program.(Superseder[V])
	if !ok || a.superseded {
		return nil, nil
	}
	var apps []program.App
	taken := map[string]bool{current: true}
	for _, earlier := range superseder.Supersedes() {
		typed, err := bind(earlier)
		if err != nil {
			return nil, fmt.Errorf("an earlier version: %w", err)
		}
		// A job names its code by version alone, so two alike would run each other's jobs.
		if taken[typed.version] {
			return nil, fmt.Errorf("the earlier version %T needs a Traits.Version of its own", earlier)
		}
		taken[typed.version] = true
		apps = append(apps, app[V]{name: a.name, summary: a.summary, program: earlier, superseded: true})
	}
	return apps, nil
}
