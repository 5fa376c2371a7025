package ui

import (
	"context"
	"fmt"
	"net/http"
	"sync"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
)

const (
	// idleTime is how long a job's details are kept after the last request for them.
	idleTime = time.Minute
	// readTimeout bounds what one request reads from the cluster.
	readTimeout = 10 * time.Second
)

// details hold what was read of a job for a page. Open pages share them, so a second one adds little.
type details struct {
	mutex   sync.Mutex
	used    time.Time
	counted bool
	parts   *parts
}

// parts are dropped together once no page has asked for them for a while.
type parts struct {
	conflicts conflictList
	drawing   drawing
}

func (w *watched) parts() (*parts, error) {
	d := &w.details
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.used = time.Now()
	if d.parts == nil {
		stored, err := w.engine.Archive(w.spec)
		if err != nil {
			return nil, err
		}
		d.parts = newParts(w.engine, stored)
	}
	return d.parts, nil
}

func newParts(engine *cluster.Cluster, stored inspect.Archive) *parts {
	return &parts{conflicts: conflictList{names: names{stored: stored}}, drawing: drawing{engine: engine, stored: stored}}
}

func (d *details) dropIfIdle() {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if time.Since(d.used) > idleTime {
		d.parts = nil
	}
}

// firstCount is true only once, since counting replays a job's journal.
func (d *details) firstCount() bool {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	first := !d.counted
	d.counted = true
	return first
}

// ofJob makes a handler for the job that the path names.
func (s *Server) ofJob(serve func(http.ResponseWriter, *http.Request, *watched, *parts) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		found := s.observer.find(r.PathValue("job"))
		if found == nil {
			http.Error(w, "there is no such job", http.StatusNotFound)
			return
		}
		ctx, cancel := context.WithTimeout(r.Context(), readTimeout)
		defer cancel()
		parts, err := found.parts()
		if err == nil {
			err = serve(w, r.WithContext(ctx), found, parts)
		}
		if err != nil {
			http.Error(w, fmt.Sprintf("cannot read job %s: %v", found.spec.ID, err), http.StatusBadGateway)
		}
	}
}
