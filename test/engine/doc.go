// Package engine tests whole jobs in one process: over a real embedded NATS server, and
// in the simulator where a race must come out the same each time. It holds only tests.
package engine
