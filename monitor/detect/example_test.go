package detect_test

import (
	"fmt"
	"log"

	"github.com/sanguine-graph/sanguine/monitor/detect"
	"github.com/sanguine-graph/sanguine/monitor/hvc"
)

// Two tasks claim one edge, each at its own nearest replica, and both enter.
func Example() {
	config := detect.Config{Servers: 2, Shards: 1, Epsilon: hvc.Infinite}
	monitor, err := detect.NewMonitor(config, 0, 0)
	if err != nil {
		log.Fatal(err)
	}
	for server, side := range []detect.Side{{Own: 3, Rival: 8}, {Own: 8, Rival: 3}} {
		detector, err := detect.NewDetector(config, server, 0)
		if err != nil {
			log.Fatal(err)
		}
		task := uint64(100 + server)
		detector.Claim(10, nil, task, detect.Admission{Views: 1}, []detect.Side{side})
		for _, batch := range detector.Flush(20) {
			report, err := monitor.Receive(30, batch.Data)
			if err != nil {
				log.Fatal(err)
			}
			for _, v := range report.Violations {
				fmt.Println("edge", *v.Edge, "tasks", v.Tasks, "since", v.Began)
			}
		}
	}
	// Output: edge {3 8} tasks [100 101] since 10
}
