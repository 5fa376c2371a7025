package store

import (
	"cmp"
	"time"

	"github.com/sanguine-graph/sanguine/monitor/detect"
	"github.com/sanguine-graph/sanguine/monitor/hvc"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// Monitored reports whether a job has detectors and predicate monitors. One with no lock and no predicate needs none.
func Monitored(spec *job.Spec) bool {
	return !spec.Settings.NoMonitors && (spec.Locking() || len(spec.Predicates) > 0)
}

// Monitoring returns the settings that a job's detectors and predicate monitors share.
func Monitoring(spec *job.Spec) detect.Config {
	return detect.Config{Servers: spec.Settings.Servers, Epsilon: cmp.Or(spec.Settings.Epsilon, hvc.Infinite)}
}

// Paced stretches an interval for a store of more than five servers, since each talks to every predicate monitor.
func Paced(spec *job.Spec, interval time.Duration) time.Duration {
	servers := time.Duration(spec.Settings.Servers)
	return min(time.Second, max(interval, interval*servers*servers/25))
}

// Gathered is Paced for the delays that gather messages on a busy store. Across regions they
// are longer, as the network takes longer still; but not in a job, whose tasks await the reports.
func Gathered(spec *job.Spec, delay time.Duration) time.Duration {
	if spec.Settings.WAN != "" && spec.Cells == 0 {
		delay *= 5
	}
	return Paced(spec, delay)
}
