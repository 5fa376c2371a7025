package ui

import (
	"context"
	"encoding/json"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// apiVersion changes with what the page is sent. A page that sees another reloads itself.
const apiVersion = 2

// listedJobs bounds the ended jobs that the page lists.
const listedJobs = 50

// pageState is all that the page shows but the drawing. assets/shapes.js mirrors it.
type pageState struct {
	Version  int            `json:"version"`
	Problem  string         `json:"problem,omitempty"`
	Jobs     []jobSummary   `json:"jobs"` // newest first
	Nodes    []cluster.Node `json:"nodes,omitempty"`
	Unlisted int            `json:"unlisted"`
	Job      *jobDetail     `json:"job,omitempty"`
}

type jobSummary struct {
	ID      string    `json:"id"`
	App     string    `json:"app"`
	Graph   string    `json:"graph"`
	State   job.State `json:"state"`
	Share   *float64  `json:"share"`   // of the whole job, if that is known
	Elapsed float64   `json:"elapsed"` // in seconds
	Left    float64   `json:"left"`    // likewise; zero if it is not known
	Round   int       `json:"round"`   // those finished
	Wrong   bool      `json:"wrong"`   // it is done, and has failed its check
	Live    bool      `json:"live"`    // its nodes are up for changes
}

type jobDetail struct {
	jobSummary
	Vertices int               `json:"vertices"`
	Edges    int               `json:"edges"`
	Mode     job.Mode          `json:"mode"`
	Store    string            `json:"store"`
	WAN      string            `json:"wan,omitempty"`
	Params   map[string]string `json:"params,omitempty"`
	Status   job.Status        `json:"status"`
	// Workers replace those in Status, whose ids JavaScript's numbers could not hold.
	Workers []workerRow `json:"workers"`
	History []sample    `json:"history"`
	conflictRows
}

type workerRow struct {
	job.WorkerStatus
	ID string `json:"id"`
}

func (w *watched) summary() jobSummary {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	until := w.ended
	if until.IsZero() {
		until = time.Now()
	}
	summary := jobSummary{
		ID: w.spec.ID, App: w.spec.App, Graph: w.spec.Graph.Name, State: w.status.State, Wrong: w.status.Wrong(),
		Elapsed: max(0, until.Sub(w.spec.Created).Seconds()), Round: w.status.Round,
	}
	summary.Live = w.warm
	if w.took > 0 {
		summary.Elapsed = w.took.Seconds()
	}
	if w.status.State == job.Running && w.status.Waiting == "" {
		summary.Left = w.status.SecondsLeft
	}
	if share, known := w.status.Share(); known {
		summary.Share = &share
	}
	return summary
}

func (w *watched) detail(ctx context.Context) *jobDetail {
	w.count(ctx)
	spec := w.spec
	d := &jobDetail{
		jobSummary: w.summary(), Vertices: spec.Graph.Vertices, Edges: spec.Graph.Edges,
		Mode: spec.Settings.Mode, Store: spec.Settings.Store.String(), WAN: spec.Settings.WAN, Workers: []workerRow{}, Params: spec.Params,
	}
	w.mutex.Lock()
	d.Status = w.status
	d.History = append([]sample{}, w.history.samples...)
	w.mutex.Unlock()
	d.State = d.Status.State
	if changes := d.Status.Changes; changes != nil {
		d.Vertices = changes.Vertices
		d.Edges = changes.Edges
	}
	for _, worker := range d.Status.Workers {
		if d.State != job.Running { // its last heartbeat came before its last task ended
			worker.Tasks = 0
			worker.Waiting = ""
		}
		d.Workers = append(d.Workers, workerRow{worker, strconv.FormatUint(worker.ID, 10)})
	}
	d.Status.Replicas = slices.Clone(d.Status.Replicas)
	for i := 0; i < len(d.Status.Replicas) && d.State != job.Running; i++ {
		d.Status.Replicas[i].Locks = 0
	}
	if parts, err := w.parts(); err == nil {
		d.conflictRows = parts.conflicts.rows(ctx, d.Status)
	}
	// The page gets these as rows.
	d.Status.Workers = nil
	d.Status.Conflicts = nil
	return d
}

// serveState details the job that is asked for, or else the newest.
func (s *Server) serveState(w http.ResponseWriter, r *http.Request) {
	jobs, problem := s.observer.current()
	state := pageState{Version: apiVersion, Jobs: []jobSummary{}}
	if problem != nil {
		state.Problem = problem.Error()
	} else {
		state.Nodes = s.observer.clusterNodes()
	}
	var chosen *watched
	for _, candidate := range slices.Backward(jobs) {
		asked := candidate.spec.ID == r.FormValue("job")
		if chosen == nil || asked {
			chosen = candidate
		}
		if summary := candidate.summary(); len(state.Jobs) < listedJobs || summary.State == job.Running || asked {
			state.Jobs = append(state.Jobs, summary)
		} else {
			state.Unlisted++
		}
	}
	if chosen != nil {
		ctx, cancel := context.WithTimeout(r.Context(), listTimeout)
		defer cancel()
		state.Job = chosen.detail(ctx)
	}
	writeJSON(w, state)
}

func writeJSON[T any](w http.ResponseWriter, value T) {
	data, err := json.Marshal(value)
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_, _ = w.Write(data) // a page that has gone needs no answer
}
