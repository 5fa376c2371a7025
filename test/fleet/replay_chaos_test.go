//go:build unix && chaos

package fleet

import (
	"cmp"
	"flag"
	"math/rand/v2"
	"testing"
)

var (
	replaySeed = flag.Uint64("replay-seed", 0, "of the crashes; 0 draws one")
	replayStep = flag.Int("replay-step", 50, "messages in each change")
)

func TestWholeReplay(t *testing.T) {
	t.Parallel()
	for name, directed := range map[string]bool{"undirected": false, "directed": true} {
		t.Run(name, func(t *testing.T) {
			replay{window: 4000, perChange: *replayStep, perStretch: 4000, directed: directed, seed: cmp.Or(*replaySeed, rand.Uint64())}.run(newShell(t))
		})
	}
}
