package cluster

import (
	"fmt"
	"os"
	"sync"

	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/nodes/leader"
)

// thisProcess is how a status names the process that a node runs in.
var thisProcess = sync.OnceValue(func() string {
	host, err := os.Hostname()
	if err != nil {
		host = "unnamed host"
	}
	return fmt.Sprintf("%s pid %d", host, os.Getpid())
})

// startLeader adds to a leader what only its process can give it: a name, a log of its store's quorum, and watchers.
func (h *hosting) startLeader(env node.Env, loop *bus.Loop, config leader.Config) *leader.Leader {
	config.Process = thisProcess()
	send := config.OnStatus
	quorum := quorumLog{log: config.Log, of: "the store " + h.spec.Settings.Store.String()}
	config.OnStatus = func(status job.Status) {
		quorum.noteStore(h.spec.Settings.Store, status)
		send(status)
	}
	started := leader.Start(env, config)
	h.offerGlimpses(loop, started)
	return started
}
