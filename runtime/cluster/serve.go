package cluster

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

// service keeps a process's nodes in step with the registry.
type service struct {
	cluster *Cluster
	hosts   []Host
	served  map[string]servedJob
	refused map[string]error // the unreadable entries that have been logged
	threads sync.WaitGroup
}

type servedJob struct {
	revision uint64
	stop     context.CancelFunc
}

// Serve runs the hosts' nodes for every running job, until ctx ends or the embedded server fails.
// It reads the registry again and again, so no restart or lost message can mislead it for long.
func (c *Cluster) Serve(ctx context.Context, hosts ...Host) error {
	s := &service{cluster: c, hosts: hosts, served: map[string]servedJob{}}
	defer withinGrace(s.threads.Wait)
	ctx, cancel := c.guard(ctx)
	defer cancel(nil)
	changed := make(chan struct{}, 1)
	subscription, err := c.conn.Subscribe(changedSubject, func(*nats.Msg) {
		select {
		case changed <- struct{}{}:
		default:
		}
	})
	if err != nil {
		return err
	}
	defer func() { _ = subscription.Unsubscribe() }() // it fails only when the connection has closed
	for listing := (Listing{}); ctx.Err() == nil; {
		if listing, err = c.Relist(ctx, listing); err == nil {
			s.match(ctx, listing)
		} else if c.conn.IsClosed() {
			return errors.Join(err, c.conn.LastError())
		} else if ctx.Err() == nil {
			c.log.Warn().Err(err).Msg("cannot read the list of jobs")
		}
		select {
		case <-changed:
		case <-time.After(time.Second):
		case <-ctx.Done():
		}
	}
	return context.Cause(ctx)
}

// match starts and stops nodes, and waits for neither: one job must not hold up the others.
func (s *service) match(ctx context.Context, listing Listing) {
	for id, err := range listing.Unreadable {
		if s.refused[id] == nil {
			s.cluster.log.Warn().Err(err).Msg("not serving a job")
		}
	}
	s.refused = listing.Unreadable
	running := map[string]*Entry{}
	for _, entry := range listing.Entries {
		if entry.Status.State == job.Running {
			running[entry.Spec.ID] = entry
		}
	}
	for id, served := range s.served {
		if running[id] == nil || running[id].revision != served.revision {
			served.stop()
			delete(s.served, id)
		}
	}
	for id, entry := range running {
		if _, has := s.served[id]; !has {
			jobCtx, stop := context.WithCancel(ctx)
			s.served[id] = servedJob{entry.revision, stop}
			s.threads.Go(func() {
				if s.serve(jobCtx, entry) {
					s.tidy(ctx, id)
				}
			})
		}
	}
}

// serve runs one job's nodes until ctx ends, and reports whether they started.
func (s *service) serve(ctx context.Context, entry *Entry) bool {
	c, spec := s.cluster, entry.Spec
	if !entry.Deadline.IsZero() {
		s.threads.Go(func() { s.keepDeadline(ctx, entry) })
	}
	for _, host := range s.hosts {
		if host.Workers > 0 {
			if _, err := ProgramFor(spec, host.Apps); err != nil {
				c.log.Warn().Err(err).Msg("not serving a job")
				return false
			}
		}
		stop, err := c.HostJob(ctx, spec, host)
		for told := ""; err != nil; stop, err = c.HostJob(ctx, spec, host) {
			if !sleep(ctx, time.Second) {
				return false
			} else if err.Error() != told {
				told = err.Error()
				c.log.Warn().Err(err).Str("job", spec.ID).Msg("cannot serve a job yet")
			}
		}
		defer stop()
	}
	c.log.Info().Str("job", spec.ID).Msg("serving a job")
	<-ctx.Done()
	c.log.Info().Str("job", spec.ID).Msg("left a job")
	return true
}

// keepDeadline makes a job time out when whoever submitted it has gone.
func (s *service) keepDeadline(ctx context.Context, entry *Entry) {
	for wait := time.Until(entry.Deadline); sleep(ctx, wait); wait = time.Second {
		if _, err := s.cluster.Await(ctx, entry, nil); err == nil {
			return
		}
	}
}

// tidy frees the queue of a job that has ended or been removed. That falls to its monitors.
func (s *service) tidy(ctx context.Context, id string) {
	stored, err := s.cluster.open(id)
	if err != nil || len(s.hosts) == 0 || !s.hosts[0].Monitor {
		return
	}
	if entry, err := s.cluster.Job(ctx, id); errors.Is(err, ErrNoJob) || err == nil && entry.Status.State != job.Running {
		_ = stored.DropQueue(ctx) // one that stays goes with its job
	}
}

// sleep reports whether it ran its course.
func sleep(ctx context.Context, delay time.Duration) bool {
	select {
	case <-ctx.Done():
	case <-time.After(delay):
	}
	return ctx.Err() == nil
}
