package ui

import (
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

// endedLinger is how long an ended job keeps its series: enough for a last scrape, and a bound on their number.
const endedLinger = 10 * time.Minute

var states = []job.State{job.Running, job.Done, job.Failed, job.Cancelled}

func describe(name, help string, labels ...string) *prometheus.Desc {
	return prometheus.NewDesc("sanguine_"+name, help, labels, nil)
}

// describeJob labels by job_id, since Prometheus keeps the label job for itself.
func describeJob(name, help string, labels ...string) *prometheus.Desc {
	return describe(name, help, append([]string{"job_id"}, labels...)...)
}

var (
	buildMetric   = describe("build_info", "The version of this binary.", "version")
	readyMetric   = describe("ready", "Whether this process can read the list of jobs.")
	jobsMetric    = describe("jobs", "Jobs that the cluster keeps.", "state")
	infoMetric    = describeJob("job_info", "What a job runs.", "app", "mode")
	stateMetric   = describeJob("job_state", "Whether a job is in a state.", "state")
	replicaMetric = describeJob("replica_up", "Whether a replica's heartbeat is heard.", "replica")
	lagMetric     = describeJob("replica_lag_records", "Journal records that a replica is behind.", "replica")
)

type statusMetric struct {
	desc  *prometheus.Desc
	value func(*job.Status) float64
}

func counter[N int | uint64](name, help string, value func(*job.Status) N) statusMetric {
	return statusMetric{describeJob(name+"_total", help), func(s *job.Status) float64 { return float64(value(s)) }}
}

func gauge[N int | float64](name, help string, value func(*job.Status) N) statusMetric {
	return statusMetric{describeJob(name, help), func(s *job.Status) float64 { return float64(value(s)) }}
}

var counterMetrics = []statusMetric{
	counter("tasks", "Tasks that have had a verdict.", func(s *job.Status) uint64 { return s.Tasks }),
	counter("updates_committed", "Updates that committed, with those that a recovery took back.", everCommitted),
	counter("updates_aborted", "Updates that aborted.", func(s *job.Status) uint64 { return s.Aborted }),
	counter("updates_undone", "Updates that a recovery took back.", func(s *job.Status) uint64 { return s.Undone }),
	counter("lock_conflicts", "Vertices that lost a lock and ran later.", func(s *job.Status) uint64 { return s.LockConflicts }),
	counter("violations", "Violations that the predicate monitors reported.", func(s *job.Status) uint64 { return s.Violations }),
	counter("predicate_violations", "Those of them that were of the job's own predicates.", (*job.Status).PredicateViolations),
	counter("recoveries", "Recoveries from violations.", func(s *job.Status) int { return s.Recoveries }),
	counter("changes", "Changes to the graph that have been applied, refused or known again.", changesTaken),
	counter("journal_records", "Journal records that have been judged.", func(s *job.Status) uint64 { return s.Seq }),
}

var gaugeMetrics = []statusMetric{
	gauge("job_malformed_messages", "Messages that the journal and the live nodes dropped.", func(s *job.Status) float64 { return float64(s.Malformed) }),
	gauge("job_unknown_spans", "Spans in which the predicate monitors could not tell.", func(s *job.Status) int { return s.Unknown }),
	gauge("job_rounds", "Rounds that are finished.", func(s *job.Status) int { return s.Round }),
	gauge("job_pending_vertices", "Vertices yet to commit in this round.", func(s *job.Status) int { return s.Pending }),
	gauge("job_progress_ratio", "The share that is done: of the job if its rounds are known, or else of this round.", progressRatio),
	gauge("job_progress_known", "Whether the progress ratio is that of the whole job.", progressKnown),
	gauge("job_check_failed", "Whether a job that is done has failed its check.", func(s *job.Status) float64 { return truth(s.Wrong()) }),
	gauge("job_change_delay_seconds", "How long the latest changes took to settle, or the oldest has waited if that is more.", changeDelay),
	gauge("job_stalled", "Whether a running job waits for something.", func(s *job.Status) float64 { return truth(s.Waiting != "") }),
	gauge("job_workers", "Live workers.", func(s *job.Status) int { return len(s.Workers) }),
}

func everCommitted(s *job.Status) uint64 { return s.Committed + s.Undone }

func changesTaken(s *job.Status) uint64 {
	if s.Changes == nil {
		return 0
	}
	return s.Changes.Taken
}

func changeDelay(s *job.Status) float64 {
	if s.Changes == nil {
		return 0
	}
	return max(s.Changes.DelaySeconds, s.Changes.WaitingSeconds)
}

func progressRatio(s *job.Status) float64 {
	if share, known := s.Share(); known {
		return share
	}
	return s.RoundShare()
}

func progressKnown(s *job.Status) float64 {
	_, known := s.Share()
	return truth(known)
}

// counters holds the most that each counter has been, or nothing while a job's counts are not known.
// A status may have less: a new leader, or a pipeline's new driver, reports as it catches up.
type counters []float64

// raise makes a new list, so that a scrape can keep the old one.
func (c *counters) raise(status *job.Status) {
	if status.Seq == 0 {
		return
	}
	raised := make(counters, len(counterMetrics))
	copy(raised, *c)
	for i, metric := range counterMetrics {
		raised[i] = max(raised[i], metric.value(status))
	}
	*c = raised
}

func (w *watched) latestCounters() counters {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.counters
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// jobCollector answers a scrape from memory.
type jobCollector struct {
	observer *observer
	version  string
}

func metricsHandler(o *observer, version string) http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(jobCollector{o, version}, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return promhttp.HandlerFor(registry, promhttp.HandlerOpts{})
}

// Describe implements [prometheus.Collector].
func (jobCollector) Describe(descs chan<- *prometheus.Desc) {
	for _, desc := range []*prometheus.Desc{buildMetric, readyMetric, jobsMetric, infoMetric, stateMetric, replicaMetric, lagMetric} {
		descs <- desc
	}
	for _, metric := range slices.Concat(counterMetrics, gaugeMetrics) {
		descs <- metric.desc
	}
}

// Collect implements [prometheus.Collector].
func (c jobCollector) Collect(metrics chan<- prometheus.Metric) {
	jobs, problem := c.observer.current()
	out := scrape(metrics)
	out.set(buildMetric, 1, c.version)
	out.set(readyMetric, truth(problem == nil))
	inState := map[job.State]float64{}
	for _, w := range jobs {
		status, ended := w.latest()
		inState[status.State]++
		if ended.IsZero() || time.Since(ended) <= endedLinger {
			out.addJob(w.spec, status, w.latestCounters(), ended.IsZero())
		}
	}
	for _, state := range states {
		out.set(jobsMetric, inState[state], string(state))
	}
}

// scrape takes the metrics of one request.
type scrape chan<- prometheus.Metric

func (s scrape) set(desc *prometheus.Desc, value float64, labels ...string) {
	s <- prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, value, labels...)
}

func (s scrape) addJob(spec *job.Spec, status job.Status, counts counters, served bool) {
	s.set(infoMetric, 1, spec.ID, spec.App, string(spec.Settings.Mode))
	for _, state := range states {
		s.set(stateMetric, truth(status.State == state), spec.ID, string(state))
	}
	if !served { // its nodes are gone, though the page still shows them
		status.Workers = nil
		status.Replicas = nil
	}
	for i, count := range counts {
		s <- prometheus.MustNewConstMetric(counterMetrics[i].desc, prometheus.CounterValue, count, spec.ID)
	}
	for _, metric := range gaugeMetrics {
		s.set(metric.desc, metric.value(&status), spec.ID)
	}
	for _, replica := range status.Replicas {
		number := strconv.FormatUint(replica.ID, 10)
		s.set(replicaMetric, truth(replica.Up), spec.ID, number)
		if replica.Up {
			s.set(lagMetric, float64(replica.Lag), spec.ID, number)
		}
	}
}
