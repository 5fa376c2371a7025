package store

import (
	"cmp"

	"github.com/sanguine-graph/sanguine/internal/monitor/detect"
	"github.com/sanguine-graph/sanguine/internal/monitor/hvc"
	"github.com/sanguine-graph/sanguine/internal/runtime/job"
)

// Monitored reports whether a job has detectors and sentries. One with no lock and no predicate needs none.
func Monitored(spec *job.Spec) bool {
	return !spec.Settings.NoMonitors && (spec.Locking() || len(spec.Predicates) > 0)
}

// Monitoring returns the settings that a job's detectors and sentries share.
func Monitoring(spec *job.Spec) detect.Config {
	return detect.Config{Servers: spec.Settings.Servers, Epsilon: cmp.Or(spec.Settings.Epsilon, hvc.Infinite)}
}
