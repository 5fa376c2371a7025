package cluster

import (
	"cmp"
	"slices"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/sanguine-graph/sanguine/runtime/env/bus"
)

// Node is a NATS server that keeps the list of jobs.
type Node struct {
	Name  string `json:"name"` // empty for a single server that was given none
	Up    bool   `json:"up"`
	Leads bool   `json:"leads"`
}

func (c *Cluster) nodesOf(cluster *jetstream.ClusterInfo) []Node {
	if cluster == nil || len(cluster.Replicas) == 0 {
		only := Node{Name: c.conn.ConnectedServerName(), Up: true}
		if only.Name == c.conn.ConnectedServerId() {
			only.Name = ""
		}
		return []Node{only}
	}
	nodes := []Node{{Name: cluster.Leader, Up: true, Leads: true}}
	for _, peer := range cluster.Replicas {
		nodes = append(nodes, Node{Name: peer.Name, Up: bus.IsUp(peer)})
	}
	slices.SortFunc(nodes, func(a, b Node) int { return cmp.Compare(a.Name, b.Name) })
	return nodes
}
