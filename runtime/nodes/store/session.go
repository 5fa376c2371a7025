package store

import (
	"errors"
	"slices"

	"github.com/sanguine-graph/sanguine/locks"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// ErrTaskEnded reports that the leader has given a task up.
var ErrTaskEnded = errors.New("the task was given up on")

// Session is one task's use of the store. Its reads are never older than what it has seen.
type Session struct {
	client *Client
	fiber  *node.Fiber
	quorum job.Quorum
	minSeq uint64
	stage  uint64
}

// Session starts a session whose reads include the journal through minSeq, and are all of one stage of the job.
func (c *Client) Session(f *node.Fiber, quorum job.Quorum, minSeq, stage uint64) *Session {
	return &Session{client: c, fiber: f, quorum: quorum, minSeq: minSeq, stage: stage}
}

// ViewsToEnter implements locks.Store.
func (s *Session) ViewsToEnter() int { return s.quorum.ViewsToEnter() }

func (s *Session) splitClaims(claims []locks.Claim) []share[locks.Claim] {
	ring := s.client.ring
	return split(ring, claims, func(c locks.Claim) int { return ring.OfLock(c.Edge().A) })
}

// Claim implements locks.Store: it writes to N replicas, and acts on the answers of the
// W nearest that are not suspected. Only their detectors count the task as inside.
func (s *Session) Claim(task locks.TaskID, claims []locks.Claim) ([]uint8, error) {
	shares := s.splitClaims(claims)
	views := s.ViewsToEnter()
	exchanges := make([]*exchange, len(shares))
	for i, share := range shares {
		exchanges[i] = &exchange{
			partition: share.partition, first: s.quorum.N, need: s.quorum.W, few: s.quorum.W, silentAside: true,
			message: &wire.Claim{Task: task, Claims: share.items, Views: uint8(views), Decisive: views == s.quorum.W},
			aside:   &wire.Claim{Task: task, Claims: share.items},
			accepts: func(m wire.Message) bool {
				views, ok := m.(*wire.Views)
				return ok && !slices.ContainsFunc(views.Outside, func(at uint32) bool { return int(at) >= len(share.items) })
			},
		}
	}
	if err := s.client.run(s.fiber, exchanges); err != nil {
		return nil, err
	}
	inside := make([]uint8, len(claims))
	for i, share := range shares {
		for at := range uint32(len(share.items)) {
			inside[share.index(at)] = uint8(len(exchanges[i].answers))
		}
		for _, answer := range exchanges[i].answers {
			views := answer.Message.(*wire.Views)
			if views.Ended {
				return nil, ErrTaskEnded
			}
			// A flag may be down there because its task committed: the reads must include that commit.
			s.minSeq = max(s.minSeq, views.Applied)
			for _, at := range views.Outside {
				inside[share.index(at)]--
			}
		}
	}
	return inside, nil
}

// Release implements locks.Store.
func (s *Session) Release(task locks.TaskID, claims []locks.Claim) {
	c := s.client
	for _, share := range s.splitClaims(claims) {
		payload := c.encode(0, &wire.Release{Claim: wire.Claim{Task: task, Claims: share.items}})
		for _, server := range c.ring.Replicas(share.partition) {
			c.env.Send(replicaAddress(server), payload)
		}
	}
}
