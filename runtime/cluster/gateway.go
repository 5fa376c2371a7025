package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"sync"

	"github.com/nats-io/nats.go"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

const (
	changeSubjects = "sanguine.*.change"
	getSubjects    = "sanguine.*.get"
	gatewayGroup   = "sanguine" // one of a fleet's servers takes each request

	// A window is so many changes or bytes. A reply is held back while two windows have not settled.
	windowChanges = 256
	windowBytes   = 1 << 20
	// What may wait for its reply, for one job. A sender that does not wait for replies is refused past it.
	mostWaitingBytes = 64 << 20
	requestOverhead  = 256 // what a waiting request costs beside its JSON
	mostGets         = 256 // for all jobs, at once
)

var errBusy = errors.New("too many requests are waiting: wait for replies before sending more")

// gateway lets any NATS client change a job and read its values, with JSON.
type gateway struct {
	cluster *Cluster
	ctx     context.Context
	gets    chan struct{} // one for each that is under way

	mutex   sync.Mutex
	intakes map[string]*intake // by job
}

// intake takes one job's changes, in the order in which they came.
type intake struct {
	changer *Changer

	// The gateway's mutex guards these.
	waiting      []*nats.Msg
	waitingBytes int
	working      bool

	changes, bytes int    // in the current window
	earlier, last  uint64 // the journal records at which the last two windows ended
}

// openGateway answers requests until ctx ends.
func (c *Cluster) openGateway(ctx context.Context) error {
	g := &gateway{cluster: c, ctx: ctx, gets: make(chan struct{}, mostGets), intakes: map[string]*intake{}}
	return errors.Join(
		c.bus.SubscribeInGroup(ctx, changeSubjects, gatewayGroup, g.takeChange),
		c.bus.SubscribeInGroup(ctx, getSubjects, gatewayGroup, g.takeGet),
	)
}

func jobOfSubject(subject string) string { return strings.Split(subject, ".")[1] }

func (g *gateway) takeChange(msg *nats.Msg) {
	id := jobOfSubject(msg.Subject)
	g.mutex.Lock()
	defer g.mutex.Unlock()
	in := g.intakes[id]
	if in == nil {
		changer, err := g.cluster.Changer(id, nil)
		if err != nil {
			g.refuse(msg, "", err, false)
			return
		}
		in = &intake{changer: changer}
		g.intakes[id] = in
	}
	if in.waitingBytes > mostWaitingBytes {
		g.refuse(msg, "", errBusy, true)
		return
	}
	in.waiting = append(in.waiting, msg)
	in.waitingBytes += len(msg.Data) + requestOverhead
	if !in.working {
		in.working = true
		go g.work(in)
	}
}

func (g *gateway) work(in *intake) {
	for msg := g.next(in); msg != nil; msg = g.next(in) {
		change, err := decodeChange(msg.Data)
		if err != nil {
			g.refuse(msg, change.ID, err, false)
			continue
		}
		change = withID(change)
		seq, err := in.send(g.ctx, change, len(msg.Data))
		if err != nil {
			g.refuse(msg, change.ID, err, mayPass(err))
			continue
		}
		g.answer(msg, reply{ID: change.ID, Seq: seq})
	}
}

// next returns nil when nothing waits. It then forgets a job that takes no changes, or is not there.
func (g *gateway) next(in *intake) *nats.Msg {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if len(in.waiting) == 0 || g.ctx.Err() != nil {
		in.waiting = nil
		in.working = false
		if !in.changer.woken.Load() {
			delete(g.intakes, in.changer.id)
		}
		return nil
	}
	msg := in.waiting[0]
	in.waiting[0] = nil
	in.waiting = in.waiting[1:]
	in.waitingBytes -= len(msg.Data) + requestOverhead
	return msg
}

// send appends a change, but first waits for the job if that has fallen behind.
func (in *intake) send(ctx context.Context, change job.Change, size int) (seq uint64, err error) {
	if err := in.changer.Wake(ctx); err != nil {
		return 0, err
	}
	if in.earlier > 0 {
		if err := in.changer.awaitSettled(ctx, in.earlier); err != nil {
			return 0, err
		}
		in.earlier = 0
	}
	if seq, err = in.changer.store(ctx, change); err != nil {
		return 0, err
	}
	if err := in.changer.Wake(ctx); err != nil {
		return 0, err
	}
	in.changes++
	in.bytes += size
	if in.changes >= windowChanges || in.bytes >= windowBytes {
		in.earlier = in.last
		in.last = seq
		in.changes = 0
		in.bytes = 0
	}
	return seq, nil
}

func (g *gateway) takeGet(msg *nats.Msg) {
	request, err := decodeRequest[getRequest](msg.Data)
	changer, idErr := g.cluster.Changer(jobOfSubject(msg.Subject), nil)
	if err := errors.Join(err, idErr); err != nil {
		g.refuse(msg, "", err, false)
		return
	}
	select {
	case g.gets <- struct{}{}:
	default:
		g.refuse(msg, "", errBusy, true)
		return
	}
	go func() {
		defer func() { <-g.gets }()
		g.get(msg, changer, request)
	}()
}

func (g *gateway) get(msg *nats.Msg, changer *Changer, request getRequest) {
	var names []string
	for _, name := range request.Vertices {
		names = append(names, string(name))
	}
	values, err := changer.Get(g.ctx, names)
	if err != nil {
		g.refuse(msg, "", err, mayPass(err))
		return
	}
	var answer reply
	for _, value := range values {
		value.Encoded = nil
		answer.Values = append(answer.Values, jsonValueOf(value))
	}
	g.answer(msg, answer)
}

func mayPass(err error) bool {
	return !errors.Is(err, ErrNoJob) && !errors.Is(err, ErrUnchangeable) && !errors.Is(err, ErrUnreadable)
}

func (g *gateway) refuse(msg *nats.Msg, id string, cause error, retry bool) {
	if msg.Reply == "" {
		g.cluster.log.Warn().Err(cause).Str("subject", msg.Subject).Msg("refused a request that asked for no reply")
	}
	g.answer(msg, reply{ID: id, Error: cause.Error(), Retry: retry})
}

// answer may be lost, and then the client asks again.
func (g *gateway) answer(msg *nats.Msg, answer reply) {
	answer.Version = protocolVersion
	data, _ := json.Marshal(answer) // it has no field that can fail
	if errors.Is(msg.Respond(data), nats.ErrMaxPayload) && answer.Values != nil {
		g.refuse(msg, "", errors.New("the values do not fit in one message: ask for fewer"), false)
	}
}
