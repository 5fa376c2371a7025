//go:build unix

package fleet

import (
	"io"
	"net/http"
	"strings"
	"syscall"
	"testing"
)

func (s shell) get(url, token string) (code int, body string) {
	s.Helper()
	request, err := http.NewRequestWithContext(s.Context(), http.MethodGet, url, nil)
	s.check(err)
	request.Header.Set("Authorization", "Bearer "+token)
	response, err := http.DefaultClient.Do(request)
	s.check(err)
	defer func() { _ = response.Body.Close() }()
	data, err := io.ReadAll(response.Body)
	s.check(err)
	return response.StatusCode, string(data)
}

func TestAFleetServesItsPageAndKeepsItsToken(t *testing.T) {
	const token = "a-secret-token"
	s := newShell(t)
	// A worker that took these variables too could not listen, and the job would never end.
	address := freeAddress()
	fleet := s.with("SANGUINE_HTTP_TOKEN="+token, "SANGUINE_METRICS="+address, "SANGUINE_PPROF=true").
		start(sanguine, "fleet", "--workers=1", "--listen=127.0.0.1:0", "--ui=0", "-vv")
	nats := fleet.url()
	page := fleet.says(&fleet.stderr, `the live page is at (http://127\.0\.0\.1:\d+/)\n`)[1]
	s.run(sanguine, "run", "color", smallGraph, "--nats", nats, "--timeout=1m")
	s.until("the job's metrics", func() bool {
		_, body := s.get("http://"+address+"/metrics", token)
		return strings.Contains(body, `sanguine_jobs{state="done"} 1`)
	})
	_, state := s.get(page+"api/state", token)
	s.expect(state, `"updates_committed":144,`)
	if code, _ := s.get(page, "wrong"); code != http.StatusUnauthorized {
		t.Errorf("with the wrong token: status %d", code)
	}

	s.write("token", token+"\n")
	worker := s.start(sanguine, "worker", "--nats", nats, "--metrics=0", "--http-token-file=token")
	routes := worker.says(&worker.stderr, `metrics are at (http://\S+/)metrics`)[1]
	for path, want := range map[string]int{"readyz": http.StatusOK, "metrics": http.StatusOK, "": http.StatusNotFound} {
		if code, _ := s.get(routes+path, token); code != want {
			t.Errorf("a worker's /%s: status %d, want %d", path, code, want)
		}
	}
	fleet.signal(syscall.SIGTERM)
	fleet.exits(0, "")
	if strings.Contains(fleet.stderr.String(), token) {
		t.Error("the token is in the log")
	}
}

func TestRunWithAPageExitsAwayFromATerminal(t *testing.T) {
	s := newShell(t)
	s.start(sanguine, "run", "color", smallGraph, "--ui=0").exits(0, `the live page is at http://127\.0\.0\.1:\d+/#color-`)
	s.start(sanguine, "run", "color", smallGraph, "--ui", "8080").exits(2, `as in --ui=8080`)
	s.start(sanguine, "run", "color", smallGraph, "--pprof").exits(2, `--pprof needs an address`)
	s.write("empty", "\n")
	s.start(sanguine, "run", "color", smallGraph, "--ui=0", "--http-token-file=empty").exits(2, `empty is empty`)
}
