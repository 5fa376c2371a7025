// Package runtime is the engine that runs jobs. It is not offered to users, and may change
// in any release: import framework, graphs and apps instead.
//
//   - job says what a job is: its specification, plan, vertex order, blocks and program.
//   - nodes are the worker, the store's replicas, the leader and the predicate monitor.
//   - env is a node's world: its one seam, its messages, NATS, the WAN and the simulator.
//   - cluster connects, submits and serves.
//   - inspect reads a kept job, to verify or explain it.
package runtime
