package ui

import (
	"fmt"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/prometheus/client_golang/prometheus/testutil/promlint"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

func TestMetricsFollowAJobAndTheNamingRules(t *testing.T) {
	t.Parallel()
	s := newStage(t, Config{Version: "v9"})
	p := s.submit(colorApp, nil, crowdedGraph(100), crowded)
	s.observe()
	wait := s.drive(p)
	var scrape string
	eventually(t, "a replica's lag is exported", func() bool {
		scrape = s.get("metrics").body
		return strings.Contains(scrape, "sanguine_replica_lag_records{")
	})
	if problems, err := promlint.New(strings.NewReader(scrape)).Lint(); err != nil || len(problems) > 0 {
		t.Errorf("promlint: %v, %v", problems, err)
	}
	status := wait()
	s.awaitState(p.Spec.ID, job.Done)
	scrape = s.get("metrics").body
	for _, line := range []string{
		`sanguine_build_info{version="v9"} 1`, `sanguine_ready 1`, `sanguine_jobs{state="done"} 1`, `sanguine_jobs{state="running"} 0`,
		fmt.Sprintf(`sanguine_updates_committed_total{job_id=%q} 100`, p.Spec.ID),
		fmt.Sprintf(`sanguine_updates_aborted_total{job_id=%q} %d`, p.Spec.ID, status.Aborted),
		fmt.Sprintf(`sanguine_job_workers{job_id=%q} 0`, p.Spec.ID),
	} {
		if !strings.Contains(scrape, "\n"+line+"\n") {
			t.Errorf("there is no line %s", line)
		}
	}
}

func TestReadinessFollowsTheCluster(t *testing.T) {
	t.Parallel()
	s := must(Listen(Config{Page: "0"}))
	defer s.Close()
	code := func(path string) int { return must(ask(t.Context(), "GET", s.PageURL+path, nil)).code }
	if code("healthz") != 200 || code("readyz") != 503 {
		t.Errorf("before there is a cluster: health %d, readiness %d", code("healthz"), code("readyz"))
	}
	engine := must(cluster.Embed(server.Config{}))
	defer s.Observe(t.Context(), engine)()
	if code("readyz") != 200 {
		t.Errorf("with a cluster: readiness %d", code("readyz"))
	}
	if err := engine.Close(); err != nil {
		t.Fatal(err)
	}
	eventually(t, "it is no longer ready", func() bool { return code("readyz") == 503 })
	if code("healthz") != 200 {
		t.Errorf("without its cluster: health %d", code("healthz"))
	}
}

func TestNoCounterFalls(t *testing.T) {
	w := &watched{spec: &job.Spec{ID: "one"}}
	handler := metricsHandler(&observer{jobs: []*watched{w}}, "")
	for _, step := range []struct {
		what   string
		status job.Status
		want   int
	}{
		{"commits", job.Status{Seq: 9, Committed: 100}, 100},
		{"a rollback", job.Status{Seq: 10, Committed: 40, Undone: 60}, 100},
		{"more commits", job.Status{Seq: 11, Committed: 45, Undone: 60}, 105},
		{"a leader that is catching up", job.Status{Seq: 3, Committed: 20}, 105},
	} {
		w.setStatus(step.status)
		scrape := httptest.NewRecorder()
		handler.ServeHTTP(scrape, httptest.NewRequest("GET", "/metrics", nil))
		if want := fmt.Sprintf("sanguine_updates_committed_total{job_id=\"one\"} %d\n", step.want); !strings.Contains(scrape.Body.String(), want) {
			t.Errorf("after %s, there is no line %s", step.what, want)
		}
	}
}
