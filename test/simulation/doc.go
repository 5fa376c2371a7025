// Package simulation holds the tests that run whole jobs in the simulator and audit them.
// A seed picks a graph, a program, the settings and the faults. It touches only memory.
//
// The audit watches what the nodes send and judge, and keeps its own ledger of the job.
// It takes each verdict as a claim to be tested, and shares no logic with the certifier.
//
//	go test ./test/simulation -run Seeds -seeds 5000 -first 1 -timeout 0 -v
//
// With -seeds 1, -logs prints what the nodes and the faults did.
package simulation
