package ui

import (
	"errors"
	"net/http"
	"strings"
	"testing"
)

func TestOnlyLoopbackGoesWithoutAToken(t *testing.T) {
	for address, open := range map[string]bool{
		"8080": true, "127.0.0.1:0": true, "[::1]:80": true, "localhost:8080": true,
		":8080": false, "0.0.0.0:8080": false, "[::]:8080": false, "192.0.2.1:8080": false,
	} {
		for _, config := range []Config{{Page: address}, {Metrics: address}} {
			if err := config.Check(); open && err != nil || !open && !errors.Is(err, ErrNeedsToken) {
				t.Errorf("%s without a token: %v", address, err)
			}
			config.Token = "secret"
			if config.Check() != nil {
				t.Errorf("%s with a token: %v", address, config.Check())
			}
		}
	}
	for _, address := range []string{"nonsense", "70000", "-1"} {
		if err := (Config{Page: address}).Check(); err == nil || errors.Is(err, ErrNeedsToken) {
			t.Errorf("%s: %v", address, err)
		}
	}
}

func TestRequestsAreGuarded(t *testing.T) {
	s := newStage(t, Config{Token: "secret", Hosts: []string{"Graphs.example:443"}, Pprof: true})
	for _, c := range []struct {
		method, path, host, authorization string
		want                              int
	}{
		{"GET", "", "", "Bearer secret", 200},
		{"GET", "", "", "Basic YW55OnNlY3JldA==", 200}, // any:secret
		{"GET", "", "", "Basic c2VjcmV0Og==", 401},     // secret:
		{"GET", "", "", "Bearer secre", 401},
		{"GET", "", "", "", 401},
		{"GET", "api/state", "", "", 401},
		{"GET", "metrics", "", "", 401},
		{"GET", "debug/pprof/", "", "", 401},
		{"GET", "healthz", "other.example", "", 200},
		{"GET", "", "other.example", "Bearer secret", 421},
		{"GET", "metrics", "localhost.other.example", "Bearer secret", 421},
		{"GET", "", "localhost:9000", "Bearer secret", 200},
		{"GET", "", "[::1]:9000", "Bearer secret", 200},
		{"GET", "", "graphs.example", "Bearer secret", 200},
		{"POST", "api/state", "", "Bearer secret", 405},
		{"DELETE", "api/jobs/a/frame", "", "Bearer secret", 405},
		{"GET", "api/jobs/a/frame", "", "Bearer secret", 404},
		{"GET", "debug/pprof/heap", "", "Bearer secret", 200},
		{"GET", "debug/pprof/cmdline", "", "Bearer secret", 404},
	} {
		got := must(ask(t.Context(), c.method, s.PageURL+c.path, func(r *http.Request) {
			r.Host = c.host
			r.Header.Set("Authorization", c.authorization)
		}))
		if got.code != c.want || !strings.HasPrefix(got.header.Get("Content-Security-Policy"), "default-src 'none'") {
			t.Errorf("%+v: status %d, with %v", c, got.code, got.header)
		}
	}
}

func TestRoutesAreOffUnlessAskedFor(t *testing.T) {
	s := newStage(t, Config{Metrics: "0"})
	for path, want := range map[string]int{"metrics": 200, "healthz": 200, "": 404, "api/state": 404, "debug/pprof/": 404} {
		if got := must(ask(t.Context(), "GET", strings.TrimSuffix(s.MetricsURL, "metrics")+path, nil)); got.code != want {
			t.Errorf("/%s: status %d, want %d", path, got.code, want)
		}
	}
}

func TestATakenPortIsAnError(t *testing.T) {
	taken := strings.Trim(strings.TrimPrefix(newStage(t, Config{}).PageURL, "http:"), "/")
	if second, err := Listen(Config{Page: taken}); err == nil {
		second.Close()
		t.Errorf("it listens at %s", second.PageURL)
	}
}
