package bus

import (
	"context"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	probeStream  = "sanguine_probe"
	probeSubject = "sanguine-probe"
	probeWrites  = 40
	// quickestSync is less than a file system takes to sync an append, on any common disk.
	quickestSync = 40 * time.Microsecond
	// nearby is the longest round trip whose noise is small beside that.
	nearby = time.Millisecond
)

// SkipsSyncs reports whether a server is seen to acknowledge a write too soon to have synced it. The
// setting itself is shown only to the system account. It cannot tell for a distant server, or a cluster.
func (b *Bus) SkipsSyncs(ctx context.Context) bool {
	probe := b.Stream(probeStream)
	if _, err := probe.Create(ctx, jetstream.StreamConfig{Subjects: []string{probeSubject}, Replicas: 1}); err != nil {
		return false
	}
	defer func() { _ = probe.Delete(ctx) }() // one that stays is tiny, and the next probe removes it
	// A write that the stream refuses goes the same way, but for the disk.
	unwanted := nats.NewMsg(probeSubject)
	unwanted.Header.Set(jetstream.ExpectedStreamHeader, "another")
	timed := func(msg *nats.Msg) (time.Duration, error) {
		began := time.Now()
		_, err := probe.Store(ctx, msg)
		return time.Since(began), err
	}
	quickestStore := requestTimeout
	quickestRefusal := requestTimeout
	for range probeWrites {
		refusal, _ := timed(unwanted)
		store, err := timed(nats.NewMsg(probeSubject))
		if err != nil {
			return false
		}
		quickestRefusal = min(quickestRefusal, refusal)
		quickestStore = min(quickestStore, store)
	}
	return quickestRefusal < nearby && quickestStore-quickestRefusal < quickestSync
}
