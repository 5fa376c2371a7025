package cluster

import (
	"testing"

	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
)

func TestACopyIsDroppedOnlyIfNothingIsLostAndNobodyCanBeElected(t *testing.T) {
	ours := server.LogEnd{Term: 2, Index: 10}
	onlyB := map[string]string{"id-b": "b"}
	both := map[string]string{"id-b": "", "id-c": "c"}
	answer := func(log server.LogEnd) rollAnswer {
		return rollAnswer{Version: rollVersion, Node: "c", Remembers: true, Logs: map[string]server.LogEnd{"group": log}}
	}
	empty := answer(server.LogEnd{})
	replaced := empty
	replaced.Remembers = false
	unasked := empty
	unasked.Logs = nil
	newer := empty
	newer.Version++
	for name, c := range map[string]struct {
		voters map[string]string
		other  rollAnswer
		drops  bool
	}{
		"c never had the stream":          {onlyB, empty, true},
		"c has a place and an empty log":  {both, empty, true},
		"c was being given its copy":      {onlyB, answer(server.LogEnd{Term: 2, Index: 4}), true},
		"c can vote":                      {both, answer(server.LogEnd{Term: 2, Index: 4}), false},
		"c was added while we lagged":     {onlyB, answer(server.LogEnd{Term: 2, Index: 11}), false},
		"c has a later term":              {onlyB, answer(server.LogEnd{Term: 3, Index: 4}), false},
		"c has lost its disk":             {both, replaced, false},
		"c was not asked of this stream":  {both, unasked, false},
		"c answers in another version":    {both, newer, false},
		"the only other voter is present": {map[string]string{"id-c": "c"}, empty, false},
		"two voters are away":             {map[string]string{"id-b": "b", "id-d": "d"}, empty, false},
	} {
		away, drops := voterToDrop(server.Candidacy{Group: "group", Log: ours, Voters: c.voters}, c.other)
		if drops != c.drops || drops && away != "id-b" {
			t.Errorf("%s: got %q, %t", name, away, drops)
		}
	}
}
