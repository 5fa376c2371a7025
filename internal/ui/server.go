package ui

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"net"
	"net/http"
	"net/http/pprof"
	"strconv"
	"strings"
	"time"

	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// DefaultAddress is where the page listens unless told otherwise. If it is taken, any free port will do.
const DefaultAddress = "127.0.0.1:7427"

// A client that says nothing may hold a connection for so long.
const (
	headerTimeout = 10 * time.Second
	idleTimeout   = time.Minute
)

//go:embed assets
var assets embed.FS

// Config says what to serve, and to whom. An address is HOST:PORT, or a PORT on loopback.
type Config struct {
	Page    string // the address of the page and all other routes, or empty
	Metrics string // an address for all but the page, or empty
	Pprof   bool
	// Token is asked of every request but those for health. Any address but loopback needs one.
	Token string
	// Hosts are further names that a request's Host header may have.
	Hosts []string

	Apps    []program.App // to write values out
	Version string
	Log     zerolog.Logger
}

// ErrNeedsToken reports an address that other machines could reach.
var ErrNeedsToken = errors.New("is not a loopback address, so it needs a token")

// Check finds what is wrong with the addresses, without listening.
func (c Config) Check() error {
	for _, address := range []string{c.Page, c.Metrics} {
		if address == "" {
			continue
		}
		if _, err := c.resolve(address); err != nil {
			return err
		}
	}
	return nil
}

func (c Config) resolve(address string) (*net.TCPAddr, error) {
	if _, err := strconv.Atoi(address); err == nil {
		address = net.JoinHostPort("127.0.0.1", address)
	}
	resolved, err := net.ResolveTCPAddr("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("%q is not a HOST:PORT or a PORT to listen on: %w", address, err)
	}
	if !resolved.IP.IsLoopback() && c.Token == "" {
		return nil, fmt.Errorf("%s %w", address, ErrNeedsToken)
	}
	return resolved, nil
}

// Server serves the routes of one process.
type Server struct {
	// PageURL and MetricsURL are empty for what is not served.
	PageURL, MetricsURL string

	config   Config
	observer *observer
	servers  []*http.Server
}

// Listen starts to serve. The server is not ready, and shows no job, until Observe is called.
func Listen(config Config) (*Server, error) {
	s := &Server{config: config, observer: newObserver()}
	var err error
	if config.Page != "" {
		s.PageURL, err = s.listen(config.Page, s.routes(true))
		s.MetricsURL = s.PageURL
	}
	if config.Metrics != "" && config.Metrics != config.Page && err == nil {
		s.MetricsURL, err = s.listen(config.Metrics, s.routes(false))
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	if s.MetricsURL != "" {
		s.MetricsURL += "metrics"
	}
	return s, nil
}

func (s *Server) listen(address string, routes http.Handler) (url string, _ error) {
	at, err := s.config.resolve(address)
	if err != nil {
		return "", err
	}
	listener, err := net.ListenTCP("tcp", at)
	if err != nil && address == DefaultAddress {
		listener, err = net.ListenTCP("tcp", &net.TCPAddr{IP: at.IP})
	}
	if err != nil {
		return "", err
	}
	server := &http.Server{
		Handler: newGuard(s.config, address, routes), ReadHeaderTimeout: headerTimeout, IdleTimeout: idleTimeout,
		ErrorLog: log.New(debugWriter{s.config.Log}, "", 0),
	}
	s.servers = append(s.servers, server)
	go func() {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			s.config.Log.Warn().Err(err).Msg("stopped serving HTTP")
		}
	}()
	bound := listener.Addr().(*net.TCPAddr)
	if bound.IP.IsUnspecified() {
		return fmt.Sprintf("http://localhost:%d/", bound.Port), nil
	}
	return "http://" + bound.String() + "/", nil
}

// debugWriter keeps what net/http has to say in the process's own log.
type debugWriter struct{ log zerolog.Logger }

func (w debugWriter) Write(line []byte) (int, error) {
	w.log.Debug().Msg(strings.TrimSpace(string(line)))
	return len(line), nil
}

func (s *Server) routes(page bool) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET "+healthRoute, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "ok") })
	mux.HandleFunc("GET "+readyRoute, s.serveReadiness)
	mux.Handle("GET /metrics", metricsHandler(s.observer, s.config.Version))
	if s.config.Pprof { // all but cmdline, since a token may be there
		mux.HandleFunc("GET /debug/pprof/", pprof.Index)
		mux.HandleFunc("GET /debug/pprof/profile", pprof.Profile)
		mux.HandleFunc("GET /debug/pprof/symbol", pprof.Symbol)
		mux.HandleFunc("GET /debug/pprof/trace", pprof.Trace)
	}
	if page {
		files, _ := fs.Sub(assets, "assets") // it fails only for a malformed name
		mux.Handle("GET /", http.FileServerFS(files))
		mux.HandleFunc("GET /api/state", s.serveState)
		mux.HandleFunc("GET /api/jobs/{job}/layout", s.ofJob(s.serveLayout))
		mux.HandleFunc("GET /api/jobs/{job}/frame", s.ofJob(s.serveFrame))
		mux.HandleFunc("GET /api/jobs/{job}/conflicts/{key}", s.ofJob(serveTimeline))
	}
	return mux
}

// serveReadiness gives no cause, since anyone may ask.
func (s *Server) serveReadiness(w http.ResponseWriter, _ *http.Request) {
	if _, problem := s.observer.current(); problem != nil {
		http.Error(w, "not ready", http.StatusServiceUnavailable)
		return
	}
	fmt.Fprintln(w, "ok")
}

// Observe follows a cluster's jobs until stop is called, which must be before the cluster is closed.
func (s *Server) Observe(ctx context.Context, engine *cluster.Cluster) (stop func()) {
	return s.observer.start(ctx, engine)
}

// Close stops serving.
func (s *Server) Close() {
	for _, server := range s.servers {
		_ = server.Close() // nothing was being written that could be lost
	}
}
