package ui

import (
	"crypto/sha256"
	"crypto/subtle"
	"net"
	"net/http"
	"net/netip"
	"os"
	"slices"
	"strings"
)

const (
	healthRoute = "/healthz"
	readyRoute  = "/readyz"
)

// contentPolicy lets the page load its own files and nothing else, and keeps strings from becoming markup.
const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

// guard turns away requests for another host, and those without the token.
type guard struct {
	next  http.Handler
	token string
	hosts []string
}

func newGuard(config Config, address string, next http.Handler) guard {
	g := guard{next: next, token: config.Token, hosts: []string{"localhost", hostOf(address)}}
	if own, err := os.Hostname(); err == nil && config.Token != "" {
		g.hosts = append(g.hosts, hostOf(own))
	}
	for _, host := range config.Hosts {
		g.hosts = append(g.hosts, hostOf(host))
	}
	return g
}

func hostOf(address string) string {
	if host, _, err := net.SplitHostPort(address); err == nil {
		address = host
	}
	return strings.ToLower(strings.TrimSuffix(strings.Trim(address, "[]"), "."))
}

func (g guard) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", contentPolicy)
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "no-referrer")
	header.Set("Cache-Control", "no-store")
	// Health checks are open to all: their answers tell nothing, and those who send them carry no secrets.
	open := r.URL.Path == healthRoute || r.URL.Path == readyRoute
	switch {
	case !open && !g.knows(hostOf(r.Host)):
		http.Error(w, "this server does not answer to that host name; --http-host adds one", http.StatusMisdirectedRequest)
	case !open && !g.admits(r):
		header.Set("WWW-Authenticate", `Basic realm="Sanguine: any user name, and the token as the password", charset="UTF-8"`)
		http.Error(w, "give the token: as a bearer token, or as the password with any user name", http.StatusUnauthorized)
	default:
		g.next.ServeHTTP(w, r)
	}
}

// knows takes any IP address: only a name can be made to point here by someone else's page.
func (g guard) knows(host string) bool {
	_, err := netip.ParseAddr(host)
	return err == nil || host != "" && slices.Contains(g.hosts, host)
}

func (g guard) admits(r *http.Request) bool {
	if g.token == "" {
		return true
	}
	_, given, _ := r.BasicAuth()
	if scheme, bearer, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		given = bearer
	}
	// Digests are of one length, so the time taken does not tell the token's.
	got := sha256.Sum256([]byte(given))
	want := sha256.Sum256([]byte(g.token))
	return subtle.ConstantTimeCompare(got[:], want[:]) == 1
}
