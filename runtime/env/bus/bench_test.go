package bus

import (
	"crypto/rand"
	"fmt"
	"strconv"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
)

// embeddedJob makes a job on the server of an embedded run, which syncs.
func embeddedJob(bench *testing.B) (j *Job, stop func()) {
	embedded := must(server.Start(server.Config{Log: zerolog.Nop()}))
	conn := must(nats.Connect("", nats.InProcessServer(embedded)))
	b := New(must(jetstream.New(conn)))
	b.Private = true
	j = must(b.Job("j"))
	must(j.Create(bench.Context(), 0))
	return j, func() {
		conn.Close()
		check(embedded.Close())
	}
}

func randomBytes(b *testing.B, size int) []byte {
	data := make([]byte, size)
	must(rand.Read(data))
	b.SetBytes(int64(size))
	return data
}

func BenchmarkStartAndStop(b *testing.B) {
	for b.Loop() {
		_, stop := embeddedJob(b)
		stop()
	}
}

func BenchmarkObjects(b *testing.B) {
	const size = 8 << 20
	j, stop := embeddedJob(b)
	defer stop()
	b.Run("save", func(b *testing.B) {
		data := randomBytes(b, size)
		for i := 0; b.Loop(); i++ {
			check(j.Save(b.Context(), strconv.Itoa(i), data))
		}
	})
	b.Run("load", func(b *testing.B) {
		b.SetBytes(size)
		names := must(j.List(b.Context(), ""))
		for i := 0; b.Loop(); i++ {
			must(j.Load(b.Context(), names[i%len(names)]))
		}
	})
}

// BenchmarkJournal takes each record from its append to its follower.
func BenchmarkJournal(b *testing.B) {
	for _, size := range []int{1 << 10, 1 << 20, 8 << 20} {
		b.Run(fmt.Sprint(size>>10, "KiB"), func(b *testing.B) {
			j, stop := embeddedJob(b)
			defer stop()
			record := randomBytes(b, size)
			followed := make(chan struct{})
			go func() {
				_ = j.Follow(b.Context(), 1, func(uint64, []byte) bool { // it ends with the server
					followed <- struct{}{}
					return true
				})
			}()
			for b.Loop() {
				check(j.Append(b.Context(), record))
				<-followed
			}
		})
	}
}
