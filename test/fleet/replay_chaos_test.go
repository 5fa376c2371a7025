//go:build unix && chaos

package fleet

import (
	"cmp"
	"flag"
	"math/rand/v2"
	"testing"
)

var replaySeed = flag.Uint64("replay-seed", 0, "of the crashes; 0 draws one")

func TestWholeReplay(t *testing.T) {
	t.Parallel()
	for name, directed := range map[string]bool{"undirected": false, "directed": true} {
		t.Run(name, func(t *testing.T) {
			replay{window: 4000, perChange: 50, perStretch: 2500, directed: directed, seed: cmp.Or(*replaySeed, rand.Uint64())}.run(newShell(t))
		})
	}
}
