package server

import (
	"cmp"
	"encoding/json"
	"time"

	natsserver "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"
)

// followerSilence is two missed heartbeats.
const followerSilence = 2500 * time.Millisecond

// LogEnd is the last entry of a node's Raft log for one stream. It is zero for an empty log.
type LogEnd struct {
	Term  uint64 `json:"term"`
	Index uint64 `json:"index"`
}

// Compare orders logs as a Raft election does.
func (l LogEnd) Compare(other LogEnd) int {
	return cmp.Or(cmp.Compare(l.Term, other.Term), cmp.Compare(l.Index, other.Index))
}

// Candidacy is this node's bid to lead a stream. A node bids only while it is a voter with a usable copy.
type Candidacy struct {
	Config jetstream.StreamConfig
	Group  string // the stream's Raft group
	Log    LogEnd
	// Voters are the names of the group's other members, by id. One that was never heard from has none.
	Voters map[string]string
}

// Candidacies returns the elections in which this node stands, or is about to.
func (s *Server) Candidacies() ([]Candidacy, error) {
	standing := s.raftGroups("")
	for name, group := range standing {
		if group.State != natsserver.Candidate.String() && !leadsAlone(group) {
			delete(standing, name)
		}
	}
	if len(standing) == 0 {
		return nil, nil
	}
	all, err := s.nats.Jsz(&natsserver.JSzOptions{Accounts: true, Streams: true, Config: true, RaftGroups: true})
	if err != nil {
		return nil, err
	}
	var candidacies []Candidacy
	for _, account := range all.AccountDetails {
		for _, stream := range account.Streams {
			group, stands := standing[stream.RaftGroup]
			if !stands {
				continue
			}
			candidacy, err := newCandidacy(stream, group)
			if err != nil {
				return nil, err
			}
			candidacies = append(candidacies, candidacy)
		}
	}
	return candidacies, nil
}

// leadsAlone finds a leader whose only follower is silent. It would take up to 20 s to step down and stand again.
func leadsAlone(group natsserver.RaftzGroup) bool {
	if group.State != natsserver.Leader.String() || len(group.Peers) != 1 {
		return false
	}
	for _, follower := range group.Peers {
		if silence, err := time.ParseDuration(follower.LastSeen); err == nil && silence < followerSilence {
			return false
		}
	}
	return true
}

func newCandidacy(stream natsserver.StreamDetail, group natsserver.RaftzGroup) (Candidacy, error) {
	candidacy := Candidacy{Group: stream.RaftGroup, Log: LogEnd{group.PTerm, group.PIndex}, Voters: map[string]string{}}
	for id, peer := range group.Peers {
		candidacy.Voters[id] = peer.Name
	}
	config, err := json.Marshal(stream.Config)
	if err != nil {
		return candidacy, err
	}
	return candidacy, json.Unmarshal(config, &candidacy.Config)
}

// LogEnd returns how far this node's log of a Raft group goes.
func (s *Server) LogEnd(group string) LogEnd {
	found := s.raftGroups(group)[group]
	return LogEnd{found.PTerm, found.PIndex}
}

// raftGroups returns the streams' groups on this node, or only one that is named.
func (s *Server) raftGroups(name string) map[string]natsserver.RaftzGroup {
	const account = natsserver.DEFAULT_GLOBAL_ACCOUNT
	return (*s.nats.Raftz(&natsserver.RaftzOptions{AccountFilter: account, GroupFilter: name}))[account]
}

// Name returns the node's name in its cluster, or "" if it is a single server.
func (s *Server) Name() string { return s.folder.config.Network.Name }

// Remembers reports whether the node has all that it ever acknowledged, and knows where each stream now belongs.
// A node that started on an empty folder may replace one that acknowledged more, so it counts only once it was filled.
func (s *Server) Remembers() bool { return !s.folder.filling.Load() && s.nats.JetStreamIsCurrent() }

// NoteIfFilled records for good that a new node has caught up with every stream. It is called at intervals,
// and wants that twice in a row, since a node learns of its streams a moment after it has joined.
func (s *Server) NoteIfFilled() error {
	if !s.folder.filling.Load() {
		return nil
	}
	before := s.seemedFilled
	s.seemedFilled = s.nats.Healthz(nil).Error == ""
	if !before || !s.seemedFilled {
		return nil
	}
	return s.folder.endFilling()
}
