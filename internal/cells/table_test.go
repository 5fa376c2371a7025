package cells

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestATableAgreesWithAMapAndStopsGrowing(t *testing.T) {
	const keys = 500
	seed := rand.Uint64()
	t.Logf("seed %d", seed)
	random := rand.New(rand.NewPCG(seed, 0))
	table := Table{NewDraft(NewView(FormatsFor(1, 1)))}
	want := map[string]string{}
	for step := range uint64(20 * keys) {
		key := fmt.Sprint(random.IntN(keys))
		want[key] = strings.Repeat(key, random.IntN(4))
		table.Put([]byte(key), []byte(want[key]))
		if other := fmt.Sprint(random.IntN(keys)); string(table.Get([]byte(other))) != want[other] {
			t.Fatalf("at step %d key %s has %q, want %q", step, other, table.Get([]byte(other)), want[other])
		}
		if random.IntN(10) == 0 {
			table = Table{NewDraft(table.Publish(step + 1))}
		}
	}
	if buckets := table.buckets(); buckets > keys/entriesPerBucket || buckets < keys/entriesPerBucket/2 {
		t.Errorf("%d buckets for at most %d keys", buckets, keys)
	}
}
