package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

const (
	// relistInterval is how often a host reads the registry unasked.
	relistInterval = time.Second
	// hostRetry is the pause before a job whose nodes could not start is tried again.
	hostRetry = time.Second
)

// service keeps a process's nodes in step with the registry.
type service struct {
	cluster *Cluster
	hosts   []Host
	keeper  bool // it does the upkeep, which a worker has no permission for
	listed  bool // it has read the registry once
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
	s.keeper = len(hosts) == 0 || slices.ContainsFunc(hosts, func(host Host) bool { return host.Leader })
	defer withinGrace(s.threads.Wait)
	ctx, cancel := c.guard(ctx)
	defer cancel(nil)
	changed := make(chan struct{}, 1)
	err := c.bus.Subscribe(ctx, changedSubject, func(*nats.Msg) {
		select {
		case changed <- struct{}{}:
		default:
		}
	})
	if err == nil {
		err = c.answerBuilds(ctx, hosts)
	}
	if err == nil && s.keeper {
		err = c.openGateway(ctx)
	}
	if err != nil {
		return err
	}
	s.threads.Go(func() { c.watchElections(ctx) })
	if s.keeper {
		s.threads.Go(func() { c.keepUp(ctx) })
		s.threads.Go(func() { c.watchQuorum(ctx) })
		s.threads.Go(func() { c.expireJobs(ctx) })
	}
	return s.followRegistry(ctx, changed)
}

func (s *service) followRegistry(ctx context.Context, changed <-chan struct{}) (err error) {
	c := s.cluster
	var listing Listing
	var told string
	for ctx.Err() == nil {
		earlier := listing
		listing, err = c.Relist(ctx, earlier)
		switch {
		case err == nil:
			told = ""
			if s.listed { // what had ended before this process started is no news
				logEnds(c.log, earlier, listing)
			}
			s.listed = true
			s.match(ctx, listing)
		case c.conn.IsClosed():
			return errors.Join(err, c.conn.LastError())
		case errors.Is(err, errDenied):
			return err
		case ctx.Err() == nil && err.Error() != told:
			told = err.Error()
			c.log.Warn().Err(err).Msg("cannot read the list of jobs, and will keep trying")
		}
		select {
		case <-changed:
		case <-time.After(relistInterval):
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
	for _, step := range listing.Steps { // this is how a pipeline's cancellation reaches them
		parent, _ := job.ParentOf(step.Spec.ID)
		if step.Status.State == job.Running && running[parent] != nil {
			running[step.Spec.ID] = step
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
			s.threads.Go(func() { s.serve(jobCtx, entry) })
		}
	}
}

// serve runs one job's nodes until ctx ends.
func (s *service) serve(ctx context.Context, entry *Entry) {
	c := s.cluster
	spec := entry.Spec
	if s.keeper && !entry.Deadline.IsZero() {
		s.threads.Go(func() { s.keepDeadline(ctx, entry) })
	}
	s.threads.Go(func() { c.declareBuild(ctx, entry, s.hosts) })
	if spec.IsPipeline() {
		s.servePipeline(ctx, entry)
		return
	}
	for _, host := range s.hosts {
		if err := canServe(entry, host); err != nil {
			c.log.Warn().Err(err).Msg("not serving a job")
			return
		}
		stop, started := s.start(ctx, spec, host)
		if !started {
			return
		}
		defer stop()
	}
	c.log.Info().Str("job", spec.ID).Msg("serving a job")
	<-ctx.Done()
	c.log.Debug().Str("job", spec.ID).Msg("left a job")
}

func canServe(entry *Entry, host Host) error {
	if entry.Version < entryVersion && !host.Leader { // its leader may be of an earlier build, with other messages
		return fmt.Errorf("job %s has format version %d until a leader of this build takes it over", entry.Spec.ID, entry.Version)
	}
	if host.Workers == 0 {
		return nil
	}
	_, err := ProgramFor(entry.Spec, host.Apps)
	return err
}

// start tries to start a host's nodes until ctx ends.
func (s *service) start(ctx context.Context, spec *job.Spec, host Host) (stop func(), started bool) {
	for told := ""; ; {
		stop, err := s.cluster.HostJob(ctx, spec, host)
		if err == nil {
			return stop, true
		}
		if !sleep(ctx, hostRetry) {
			return nil, false
		}
		if err.Error() != told {
			told = err.Error()
			s.cluster.log.Warn().Err(err).Str("job", spec.ID).Msg("cannot serve a job yet")
		}
	}
}

// keepDeadline makes a job time out when whoever submitted it has gone.
func (s *service) keepDeadline(ctx context.Context, entry *Entry) {
	for wait := time.Until(entry.Deadline); sleep(ctx, wait); wait = hostRetry {
		if _, err := s.cluster.Await(ctx, entry, nil); err == nil {
			return
		}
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
