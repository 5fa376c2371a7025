package paper

import (
	"context"
	"math/rand/v2"

	"github.com/sanguine-graph/sanguine/framework/kv"
)

// client is the only writer of its share of the conjuncts.
type client struct {
	*conjunctiveRun
	store  *kv.Client
	number int
	random *rand.Rand

	step       int
	holds      []bool // by conjunction, as of that step
	gets, puts int
}

func (c *client) work(ctx context.Context) error {
	for !c.ended.Load() {
		operation := c.get
		if c.random.Float64() < c.config.PutShare {
			operation = c.put
		}
		if err := operation(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (c *client) get(ctx context.Context) error {
	c.gets++
	_, err := c.store.Get(ctx, conjunctKey(c.random.IntN(c.config.Conjunctions), c.random.IntN(c.config.Conjuncts)))
	return err
}

func (c *client) put(ctx context.Context) error {
	c.puts++
	values := map[string]string{}
	step := c.schedule.step()
	fresh := step.number != c.step
	c.step = step.number
	if fresh {
		for _, i := range step.flipped {
			c.holds[i] = !c.holds[i]
			c.addOwn(values, i)
		}
	}
	if len(values) == 0 {
		c.addOwn(values, c.random.IntN(c.config.Conjunctions))
	}
	if len(values) == 0 { // with more clients than conjuncts, it has none of that conjunction
		values["spare"+conjunctKey(0, c.number)] = "0"
	}
	if err := c.store.Put(ctx, values); err != nil {
		return err
	}
	if fresh {
		planted := c.schedule.written()
		if c.config.NoMonitors {
			c.count(planted)
		}
	}
	return nil
}

// addOwn adds the client's conjuncts of one conjunction. They are dealt to the clients in turn.
func (c *client) addOwn(values map[string]string, conjunction int) {
	value := "0"
	if c.holds[conjunction] {
		value = "1"
	}
	for j := range c.config.Conjuncts {
		if (conjunction*c.config.Conjuncts+j)%c.config.Clients == c.number {
			values[conjunctKey(conjunction, j)] = value
		}
	}
}
