package kv_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sanguine-graph/sanguine/framework/kv"
	"github.com/sanguine-graph/sanguine/framework/predicate"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// On quorums, a client reads what another has written.
func Example() {
	ctx := context.Background()
	store, err := kv.Open(kv.WithStore("N3R2W2"))
	check(err)
	defer func() { check(store.Close()) }()
	writer, err := store.NewClient(0)
	check(err)
	reader, err := store.NewClient(1)
	check(err)

	check(writer.Put(ctx, map[string]string{"ada": "1815", "alan": "1912"}))
	values, err := reader.Get(ctx, "ada", "alan", "grace")
	check(err)
	fmt.Println(values)
	// Output: map[ada:1815 alan:1912]
}

// One doctor must stay on call, but two clients each sign one off.
func ExampleStore_Watch() {
	ctx := context.Background()
	store, err := kv.Open()
	check(err)
	defer func() { check(store.Close()) }()
	check(store.Watch(ctx, predicate.New("nobody on call", predicate.Key("ann").Is("off"), predicate.Key("bo").Is("off"))))

	for region, doctor := range []string{"ann", "bo"} {
		client, err := store.NewClient(region)
		check(err)
		check(client.Put(ctx, map[string]string{doctor: "off"}))
	}

	if v := (<-store.Reports()).Violation; v != nil {
		fmt.Println(v.Predicate, v.Cut[0].Values, v.Cut[len(v.Cut)-1].Values)
	}
	// Output: nobody on call map[ann:off] map[bo:off]
}

// Once the monitors have settled, no report means no violation.
func ExampleStore_Settle() {
	ctx := context.Background()
	store, err := kv.Open()
	check(err)
	defer func() { check(store.Close()) }()
	client, err := store.NewClient(0)
	check(err)
	check(store.Watch(ctx, predicate.New("overdrawn", predicate.Key("balance").Below(0))))

	for _, balance := range []string{"10", "-5"} {
		check(client.Put(ctx, map[string]string{"balance": balance}))
		check(store.Settle(ctx))
		fmt.Println(balance, len(store.Reports()))
	}
	// Output:
	// 10 0
	// -5 1
}
