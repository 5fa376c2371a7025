package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// spareEntry names a job's copy of its first entry. It is stored after the entry and removed before it,
// so a job that has the copy alone was lost from the registry, and is not one whose submission was cut short.
const spareEntry = "entry"

// prepareToLead brings a job to this build's format, and has it fail if its data is damaged, now or later.
func (h *hosting) prepareToLead() (err error) {
	c := h.cluster
	ctx := h.ctx
	id := h.spec.ID
	h.entry, err = c.change(ctx, id, func(entry *Entry) bool { return entry.Version < entryVersion })
	if err != nil {
		return err
	}
	// This comes before the leader's first record, which would hide a journal's lost end.
	err = bus.Retry(ctx, func() error { return h.stored.Examine(ctx, len(h.spec.Graph.Blocks)) })
	if errors.Is(err, node.ErrDamaged) {
		c.failForDamage(ctx, id, err.Error())
	}
	if err != nil {
		return err
	}
	if err := bus.Retry(ctx, func() error { return h.stored.Upgrade(ctx) }); err != nil {
		return err
	}
	return h.stored.OnDamage(ctx, func(what string) { c.failForDamage(ctx, id, what) })
}

// failForDamage may itself fail, and is then called again, since the damage stays.
func (c *Cluster) failForDamage(ctx context.Context, id, what string) {
	_, _ = c.change(ctx, id, func(entry *Entry) bool {
		if entry.Status.State != job.Running {
			return false
		}
		c.log.Warn().Str("job", id).Msg(what)
		entry.failForDamage(what)
		return true
	})
}

func (e *Entry) failForDamage(what string) {
	e.Status = job.Status{State: job.Failed, Failure: what}
	e.Damaged = true
}

func (c *Cluster) saveSpareEntry(ctx context.Context, entry *Entry) error {
	stored, err := c.open(entry.Spec.ID)
	if err != nil {
		return err
	}
	data, err := json.Marshal(entry)
	if err != nil {
		return err
	}
	return bus.Retry(ctx, func() error { return stored.Save(ctx, spareEntry, data) })
}

func dropSpareEntry(ctx context.Context, stored *bus.Job) error {
	return bus.Retry(ctx, func() error {
		err := stored.Delete(ctx, spareEntry)
		if lacksSpare(err) {
			return nil
		}
		return err
	})
}

func lacksSpare(err error) bool {
	return errors.Is(err, jetstream.ErrObjectNotFound) || bus.SeemsDamaged(err)
}

// restoreLostEntries lists again, as failed, the jobs that a damaged registry has lost.
func (c *Cluster) restoreLostEntries(ctx context.Context) error {
	listing, err := c.List(ctx)
	if err != nil {
		return err
	}
	ids, err := c.bus.StoredIDs(ctx)
	for _, id := range ids {
		if _, listed := listing.found[id]; !listed && err == nil {
			err = c.restoreEntry(ctx, id)
		}
	}
	return err
}

func (c *Cluster) restoreEntry(ctx context.Context, id string) error {
	stored, err := c.open(id)
	if err != nil {
		return err
	}
	data, err := stored.Load(ctx, spareEntry)
	if lacksSpare(err) {
		return nil
	} else if err != nil {
		return err
	}
	entry, err := decodeEntry(id, 0, data)
	if err != nil {
		c.log.Warn().Err(err).Msg("the list of jobs has lost a job")
		return nil
	}
	entry.failForDamage(fmt.Sprintf("the list of jobs lost its entry: %v; resume goes on from the job's own data", node.ErrDamaged))
	if err := c.createRegistry(ctx); err != nil {
		return err
	}
	restored, err := c.putEntry(ctx, entry) // it declines if the job was only being submitted
	if restored {
		c.log.Warn().Str("job", id).Msg(entry.Status.Failure)
	}
	return err
}
