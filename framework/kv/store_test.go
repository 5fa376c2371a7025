package kv_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/anishathalye/porcupine"

	"github.com/sanguine-graph/sanguine/framework/kv"
	"github.com/sanguine-graph/sanguine/framework/predicate"
)

// open returns a store with a client in each region.
func open(t *testing.T, with ...kv.Option) (*kv.Store, []*kv.Client) {
	t.Helper()
	store, err := kv.Open(with...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { ok(t, store.Close()) })
	clients := make([]*kv.Client, kv.Regions)
	for region := range clients {
		if clients[region], err = store.NewClient(region); err != nil {
			t.Fatal(err)
		}
	}
	return store, clients
}

func ok(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Error(err)
	}
}

func put(t *testing.T, c *kv.Client, key, value string) {
	t.Helper()
	ok(t, c.Put(t.Context(), map[string]string{key: value}))
}

func get(t *testing.T, c *kv.Client, keys ...string) map[string]string {
	t.Helper()
	values, err := c.Get(t.Context(), keys...)
	ok(t, err)
	return values
}

// together runs each of n calls on a goroutine of its own.
func together(n int, call func(i int)) {
	var group sync.WaitGroup
	for i := range n {
		group.Go(func() { call(i) })
	}
	group.Wait()
}

// violated returns the names in the reports so far.
func violated(t *testing.T, store *kv.Store) (names []string) {
	t.Helper()
	for ok(t, store.Settle(t.Context())); len(store.Reports()) > 0; {
		if report := <-store.Reports(); report.Violation != nil {
			names = append(names, report.Violation.Predicate)
		} else {
			t.Errorf("unknown: %+v", report.Unknown)
		}
	}
	return names
}

func TestQuorumsAreLinearizableOverNATS(t *testing.T) {
	t.Parallel()
	_, clients := open(t, kv.WithStore("N3R2W2"), kv.WithServers(4))
	histories := make([][]porcupine.Operation, 6)
	began := time.Now()
	together(len(histories), func(id int) { // two goroutines share each client
		for i := range 40 {
			op := porcupine.Operation{ClientId: id, Call: int64(time.Since(began))}
			c := clients[id%kv.Regions]
			if value := fmt.Sprint(id, ".", i); (id+i)%3 == 0 {
				put(t, c, "key", value)
				op.Input = value
			} else {
				op.Output = get(t, c, "key")["key"]
			}
			op.Return = int64(time.Since(began))
			histories[id] = append(histories[id], op)
		}
	})
	register := porcupine.Model{Init: func() any { return "" }, Step: func(state, written, read any) (bool, any) {
		if written != nil {
			return true, written
		}
		return read == state, state
	}}
	if history := slices.Concat(histories...); !porcupine.CheckOperations(register, history) {
		t.Errorf("not linearizable: %+v", history)
	}
}

func TestAResolverJoinsSiblings(t *testing.T) {
	t.Parallel()
	join := func(_ string, siblings []string) string {
		return strings.Join(slices.Sorted(slices.Values(siblings)), "+")
	}
	_, clients := open(t, kv.WithWAN("lab100"), kv.WithStore("N3R1W3"), kv.WithResolver(join))
	for attempt := range 20 { // on a busy machine one write may see the other
		key := fmt.Sprint("cart", attempt)
		together(2, func(i int) { put(t, clients[i], key, []string{"tea", "jam"}[i]) })
		if get(t, clients[2], key)[key] == "jam+tea" {
			put(t, clients[2], key, "paid")
			if all, err := clients[0].Siblings(t.Context(), key, key); err != nil || !slices.Equal(all[key], []string{"paid"}) {
				t.Errorf("after the next write the siblings are %q: %v", all, err)
			}
			return
		}
	}
	t.Error("concurrent writes left no siblings")
}

func TestWatchingStartsFromThePresentValuesAndCanStop(t *testing.T) {
	t.Parallel()
	store, clients := open(t, kv.WithStore("N3R1W3"), kv.WithServers(5))
	put(t, clients[0], "x", "1")
	put(t, clients[1], "y", "1")
	x := predicate.Key("x")
	y := predicate.Key("y")
	z := predicate.Key("z")
	ok(t, store.Watch(t.Context(), predicate.New("p", x.Is(1), y.Is(1)).Or(z.AtLeast(5)), predicate.New("q", z.Above(9))))
	for _, step := range []struct {
		z       string
		unwatch []string
		want    []string
	}{{"4", nil, []string{"p"}}, {"5", nil, []string{"p"}}, {"0", nil, nil}, {"10", []string{"p"}, []string{"q"}}} {
		ok(t, store.Unwatch(t.Context(), step.unwatch...))
		put(t, clients[2], "z", step.z)
		if got := violated(t, store); !slices.Equal(got, step.want) {
			t.Errorf("at z = %s: got %q, want %q", step.z, got, step.want)
		}
	}
}

func TestUnreadReportsBecomeUnknown(t *testing.T) {
	t.Parallel()
	store, _ := open(t, kv.WithStore("N2R1W1"))
	predicates := make([]predicate.Predicate, 17_000)
	for i := range predicates {
		predicates[i] = predicate.New(fmt.Sprint(i), predicate.Key(fmt.Sprint(i)).Is(""))
	}
	ok(t, store.Watch(t.Context(), predicates...))
	ok(t, store.Settle(t.Context()))
	violations := 0
	ongoing := 0
	for report := range store.Reports() {
		if report.Violation != nil {
			violations++
		} else if ongoing++; !report.Unknown.Ongoing {
			break
		}
	}
	if violations != 16_384 || ongoing != 2 {
		t.Errorf("%d violations and %d reports of unknown spans", violations, ongoing)
	}
}

func TestMistakesAreExplained(t *testing.T) {
	t.Parallel()
	ctx := t.Context()
	x := predicate.Key("x").Is(1)
	store, clients := open(t)
	blind, _ := open(t, kv.WithoutMonitors())
	_, quorum := kv.Open(kv.WithStore("N3R4W1"))
	_, profile := kv.Open(kv.WithWAN("moon"))
	_, region := store.NewClient(3)
	for want, err := range map[string]error{
		"R and W must be":     quorum,
		"unknown WAN profile": profile,
		"region is 3":         region,
		"a key is empty":      clients[0].Put(ctx, map[string]string{"": "1"}),
		"the most is 16 MiB":  clients[0].Put(ctx, map[string]string{"x": strings.Repeat("1", 16<<20)}),
		"has 0 conditions":    store.Watch(ctx, predicate.New("p")),
		"names a vertex":      store.Watch(ctx, predicate.New("p", predicate.Vertex("1").Is(1))),
		"never be seen":       store.Watch(ctx, predicate.New("p", x).SeenBy(4)),
		"two predicates":      store.Watch(ctx, predicate.New("p", x), predicate.New("p", x)),
		"without monitors":    blind.Watch(ctx, predicate.New("p", x)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestClosingAndCancellingEndCalls(t *testing.T) {
	t.Parallel()
	store, clients := open(t, kv.WithWAN("lab100"), kv.WithStore("N3R3W3"))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := clients[0].Get(cancelled, "x"); !errors.Is(err, context.Canceled) {
		t.Errorf("with a cancelled context: %v", err)
	}
	clients[0].Close()
	together(600, func(i int) { // more than a client takes at once
		var err error
		for i < 599 && err == nil {
			_, err = clients[i%2].Get(t.Context(), "x")
		}
		if i == 599 {
			get(t, clients[2], "x")
			ok(t, store.Close())
		} else if !errors.Is(err, kv.ErrClosed) {
			t.Errorf("got %v", err)
		}
	})
	if _, err := store.NewClient(0); !errors.Is(err, kv.ErrClosed) {
		t.Errorf("a new client: %v", err)
	}
	for range store.Reports() { // ends because the channel is closed
	}
}
