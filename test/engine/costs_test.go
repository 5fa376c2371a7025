package engine_test

import (
	"bytes"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/env/simulator"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/plan"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// BenchmarkCosts measures the two steps that a job cannot spread out, on one colouring's journal.
func BenchmarkCosts(b *testing.B) {
	const vertices = 500_000
	g := must(graphs.PowerLawCluster(vertices, 3, 0.1, 1))
	p := must(plan.New(program.Handle(color.App()).App(), nil, program.Input{Graph: g}, job.Settings{Workers: 2}))
	journal := must(simulator.Run(p, simulator.Config{})).Journal
	start := p.Objects()[0].Encode()
	perUpdate := func(b *testing.B) {
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/vertices, "ns/update")
	}
	b.Run("certifier", func(b *testing.B) {
		var record certifier.Record
		for b.Loop() {
			state := must(certifier.Restore(start))
			for i, data := range journal {
				if err := record.Decode(data, vertices); err != nil {
					b.Fatal(err)
				}
				state.Judge(uint64(i+1), &record)
			}
		}
		perUpdate(b)
		b.ReportMetric(float64(len(bytes.Join(journal, nil)))/vertices, "journal-B/update")
	})

	embedded := must(server.Start(server.Config{Log: zerolog.Nop()}))
	conn := must(nats.Connect("", nats.InProcessServer(embedded)))
	b.Cleanup(func() {
		conn.Close()
		if embedded.Close() != nil {
			b.Error("the server did not close")
		}
	})
	stored := must(bus.New(must(jetstream.New(conn))).Job("costs"))
	if _, err := stored.Create(b.Context(), 1); err != nil {
		b.Fatal(err)
	}
	appendAll := func(b *testing.B, records [][]byte) {
		for b.Loop() {
			for _, record := range records {
				if err := stored.Append(b.Context(), record); err != nil {
					b.Fatal(err)
				}
			}
		}
	}
	b.Run("journal", func(b *testing.B) {
		appendAll(b, journal)
		perUpdate(b)
	})
	b.Run("smallest record", func(b *testing.B) { appendAll(b, journal[:1]) })
}
