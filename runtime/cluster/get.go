package cluster

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// A question is lost while the job's leader starts, so it is soon asked again, and then ever less often.
const (
	firstAskAgain = 20 * time.Millisecond
	lastAskAgain  = 500 * time.Millisecond
)

// Get returns a value for each name, from one state in which every change that was acknowledged before has settled.
func (c *Changer) Get(ctx context.Context, names []string) ([]job.Value, error) {
	ctx, cancel := c.cluster.guard(ctx)
	defer cancel(nil)
	values, err := c.get(ctx, names)
	return values, causeOf(ctx, err)
}

func (c *Changer) get(ctx context.Context, names []string) ([]job.Value, error) {
	if err := c.Wake(ctx); err != nil {
		return nil, err
	}
	end, err := bus.Request(ctx, c.stored.End)
	if err != nil {
		return nil, err
	}
	self := node.Address{Role: node.Client, ID: rand.Uint64()}
	loop, err := c.stored.NewLoop(ctx, self, c.cluster.log)
	if err != nil {
		return nil, err
	}
	answers := make(chan []job.Value, 1)
	var malformed uint64
	wire.Listen(loop, &malformed, func(e wire.Envelope) {
		if answer, ok := e.Message.(*wire.Values); ok && len(answers) == 0 {
			answers <- answer.Values
		}
	})
	go loop.Run() // until ctx ends, which Get sees to

	question := wire.Envelope{From: self, Request: 1, Message: &wire.GetValues{Names: names, After: end}}.Encode()
	for patience := firstAskAgain; ; patience = min(2*patience, lastAskAgain) {
		loop.Send(node.Leaders, question)
		select {
		case values := <-answers:
			if len(values) != len(names) {
				return nil, fmt.Errorf("job %s gave %d values for %d vertices", c.id, len(values), len(names))
			}
			return values, nil
		case <-time.After(patience):
		case <-ctx.Done():
		}
		if err := c.stillServed(ctx); err != nil {
			return nil, err
		}
	}
}
