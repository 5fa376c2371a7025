package cluster

import (
	"context"
	"encoding/json"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
)

// A stream that was made while one node was away has its data on the other two. If one of those goes as the
// third returns, two nodes are up and NATS still elects nobody: it cannot tell a node that never had the
// stream from one that lost its disk. Our own nodes can, so the one with the data takes the stream over,
// by dropping the copy on the node that has gone.

const (
	rollSubject = "sanguine-roll"
	rollVersion = 1
	// rollTime is how long a node waits for the others to answer.
	rollTime = 500 * time.Millisecond
	// takeoverRolls in a row must find a stream stuck, so that a node that only restarts keeps its copy.
	takeoverRolls = 3
)

// rollCall asks the cluster's other nodes about some Raft groups.
type rollCall struct {
	Version int      `json:"version"`
	Node    string   `json:"node"`
	Groups  []string `json:"groups"`
}

type rollAnswer struct {
	Version   int                      `json:"version"`
	Node      string                   `json:"node"`
	Remembers bool                     `json:"remembers"`
	Logs      map[string]server.LogEnd `json:"logs"` // by group
}

// watchElections takes over the streams that can elect no leader otherwise, until ctx ends.
func (c *Cluster) watchElections(ctx context.Context) {
	if c.server == nil || c.server.Name() == "" {
		return
	}
	if err := c.bus.Subscribe(ctx, rollSubject, c.answerRoll); err != nil {
		return // the connection has closed
	}
	stuckRolls := map[string]int{} // by group
	for ctx.Err() == nil {
		if err := c.server.NoteIfFilled(); err != nil {
			c.warnOnce(err.Error())
		}
		earlier := stuckRolls
		stuckRolls = map[string]int{}
		for _, stuck := range c.findStuck(ctx) {
			rolls := earlier[stuck.Group] + 1
			stuckRolls[stuck.Group] = rolls
			if rolls == takeoverRolls {
				c.log.Warn().Str("stream", stuck.Config.Name).Msg("taking over a stream whose other copy is on a node that is away")
			}
			if rolls >= takeoverRolls {
				_ = c.bus.DropCopy(stuck.Config, stuck.away) // it is repeated while the stream is stuck
			}
		}
	}
}

// stuckStream can elect this node once the voter that is away has been dropped.
type stuckStream struct {
	server.Candidacy
	away string
}

// findStuck takes rollTime.
func (c *Cluster) findStuck(ctx context.Context) (stuck []stuckStream) {
	asked, _ := c.server.Candidacies() // it fails only while the server stops
	answers := c.callRoll(ctx, asked)
	if len(answers) != 1 || !c.server.Remembers() {
		return nil
	}
	candidacies, _ := c.server.Candidacies() // again, since an election may have ended meanwhile
	for _, candidacy := range candidacies {
		if away, found := voterToDrop(candidacy, answers[0]); found {
			stuck = append(stuck, stuckStream{candidacy, away})
		}
	}
	return stuck
}

// voterToDrop returns the voter that is away, if the candidate and the other node can elect nobody, and dropping it loses nothing.
// It loses nothing because that voter committed only together with one of the two, and the candidate has all that either has.
func voterToDrop(candidacy server.Candidacy, other rollAnswer) (away string, found bool) {
	otherLog, asked := other.Logs[candidacy.Group]
	if other.Version != rollVersion || !asked || !other.Remembers || candidacy.Log.Compare(otherLog) < 0 {
		return "", false
	}
	var absent []string
	for id, name := range candidacy.Voters {
		if name != other.Node {
			absent = append(absent, id)
		} else if otherLog.Index > 0 { // its vote counts, so the election will end by itself
			return "", false
		}
	}
	if len(absent) != 1 {
		return "", false
	}
	return absent[0], true
}

// callRoll returns the answers that come within rollTime. With no candidacy it only waits.
func (c *Cluster) callRoll(ctx context.Context, candidacies []server.Candidacy) (answers []rollAnswer) {
	ctx, cancel := context.WithTimeout(ctx, rollTime)
	defer cancel()
	defer func() { <-ctx.Done() }()
	call := rollCall{Version: rollVersion, Node: c.server.Name()}
	for _, candidacy := range candidacies {
		call.Groups = append(call.Groups, candidacy.Group)
	}
	question, err := json.Marshal(call)
	if err != nil || len(call.Groups) == 0 {
		return nil
	}
	inbox, err := c.conn.SubscribeSync(c.conn.NewInbox())
	if err != nil {
		return nil
	}
	defer func() { _ = inbox.Unsubscribe() }()                      // it fails only when the connection has closed
	_ = c.conn.PublishRequest(rollSubject, inbox.Subject, question) // then no answer comes
	for {
		msg, err := inbox.NextMsgWithContext(ctx)
		if err != nil {
			return answers
		}
		var answer rollAnswer
		_ = json.Unmarshal(msg.Data, &answer) // a malformed one has no version, and still shows that a node is up
		answers = append(answers, answer)
	}
}

func (c *Cluster) answerRoll(msg *nats.Msg) {
	var call rollCall
	if json.Unmarshal(msg.Data, &call) != nil || call.Node == c.server.Name() {
		return
	}
	answer := rollAnswer{Version: rollVersion, Node: c.server.Name(), Remembers: c.server.Remembers(), Logs: map[string]server.LogEnd{}}
	for _, group := range call.Groups {
		answer.Logs[group] = c.server.LogEnd(group)
	}
	if data, err := json.Marshal(answer); err == nil {
		_ = msg.Respond(data) // the roll is called again
	}
}
