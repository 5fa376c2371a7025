package ui

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync"

	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// offeredConflicts is how many listed conflicts can be opened at least: a page holds its lists still while one is chosen.
const offeredConflicts = 4096

var causes = map[certifier.Cause]string{
	certifier.StaleRead:    "stale read",
	certifier.AbortedRead:  "aborted read",
	certifier.Superseded:   "came late",
	certifier.Violated:     "broken lock",
	certifier.ChangedTotal: "changed total",
	certifier.Overtaken:    "overtaken",
	certifier.Undone:       "undone",
}

type conflictRows struct {
	Aborts     []conflictRow        `json:"aborts,omitempty"`
	Violations []conflictRow        `json:"violations,omitempty"`
	Contended  []inspect.Contention `json:"contended,omitempty"`
}

type conflictRow struct {
	Key      string   `json:"key"`
	Seq      uint64   `json:"seq"`
	Cause    string   `json:"cause"`
	Vertices []string `json:"vertices"`
}

// timelineSource reads a conflict from the journal, when a page asks to see it.
type timelineSource func(context.Context, *inspect.Formatter) (timeline, error)

// conflictList names a status's conflicts, and remembers how to draw those that it has listed.
type conflictList struct {
	mutex          sync.Mutex
	names          names
	offered, older map[string]timelineSource
}

func (l *conflictList) rows(ctx context.Context, status job.Status) (rows conflictRows) {
	if status.Conflicts == nil {
		return rows
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	throttled := status.State == job.Running
	for _, c := range status.Conflicts.Contended {
		name, degree := l.names.find(ctx, c.Vertex, throttled)
		rows.Contended = append(rows.Contended, inspect.Contention{Vertex: name, Degree: degree, Aborts: c.Aborts, LostLocks: c.LostLocks})
	}
	ends := func(near, far uint32) []string {
		name, _ := l.names.find(ctx, near, throttled)
		if far == near || int(far) >= l.names.stored.Spec.Graph.Vertices {
			return []string{name}
		}
		other, _ := l.names.find(ctx, far, throttled)
		return []string{name, other}
	}
	for _, a := range status.Conflicts.Aborts {
		row := conflictRow{fmt.Sprintf("abort-%d-%d", a.Seq, a.Update), a.Seq, causes[a.Cause], ends(a.Vertex, a.Cell)}
		rows.Aborts = append(rows.Aborts, row)
		l.offer(row.Key, func(ctx context.Context, formatter *inspect.Formatter) (timeline, error) {
			event, err := formatter.Abort(ctx, a.Seq, certifier.Abort{Update: a.Update, Vertex: a.Vertex, Cause: a.Cause, Cell: a.Cell, Read: a.Read, Latest: a.Latest})
			return abortTimeline(event), err
		})
	}
	for _, v := range status.Conflicts.Violations {
		row := conflictRow{fmt.Sprintf("violation-%d-%d", v.Seq, v.Report), v.Seq, v.Predicate, ends(v.Vertices[0], v.Vertices[1])}
		if v.Predicate == "" {
			row.Cause = causes[certifier.Violated]
		}
		rows.Violations = append(rows.Violations, row)
		l.offer(row.Key, func(ctx context.Context, formatter *inspect.Formatter) (timeline, error) {
			event, err := formatter.RecentViolation(ctx, v)
			return violationTimeline(event), err
		})
	}
	return rows
}

// offer keeps two generations of conflicts, which bounds their number with no list of their ages.
func (l *conflictList) offer(key string, source timelineSource) {
	if l.offered == nil || len(l.offered) == offeredConflicts {
		l.older = l.offered
		l.offered = map[string]timelineSource{}
	}
	l.offered[key] = source
}

func (l *conflictList) timeline(ctx context.Context, key string) (timeline, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	source := l.offered[key]
	if source == nil {
		source = l.older[key]
	}
	if source == nil {
		return timeline{}, errors.New("it is no longer among the recent ones")
	}
	return source(ctx, &inspect.Formatter{Archive: l.names.stored, Name: func(position uint32) string {
		name, _ := l.names.find(ctx, position, false)
		return name
	}})
}

func serveTimeline(w http.ResponseWriter, r *http.Request, _ *watched, parts *parts) error {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	drawn, err := parts.conflicts.timeline(r.Context(), r.PathValue("key"))
	if err != nil { // the journal of a running job is trimmed as a matter of course
		return templates.ExecuteTemplate(w, "untold", err.Error())
	}
	return templates.ExecuteTemplate(w, "timeline", drawn)
}
