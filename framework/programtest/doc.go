// Package programtest tests a vertex program in one call, with no server and no waiting.
// It touches only memory.
//
//	func TestColoring(t *testing.T) {
//		g, _ := graphs.Grid(8, 8)
//		colors := programtest.Run(t, g, Coloring{})
//		...
//	}
//
// [Run] puts the real engine on a simulated network, and runs the program under several
// schedules, each with its own workers, batch size, delays and forced aborts. It fails
// the test if the program
//
//   - fails, panics, does not converge, or fails its own Check;
//   - changes its own fields, or anything that they point to;
//   - changes a slice or map of a value in place, and never calls Set;
//   - gives other start values or shared totals when it is asked again;
//   - does anything else when its committed updates and changes of phase are replayed one at a time, as it will
//     if it keeps state in a package variable, or uses map order, the time or global random numbers;
//   - has an aggregator whose total depends on the order of merging;
//   - is synchronous, and gives different results under different schedules;
//   - is a Repairer, and fails its Check after any of a series of seeded changes to the graph.
//
// It sees package variables only by their effects. So it misses one that is set once and
// gives the same answers from then on, though on a fleet each worker would have its own.
//
// A graph of some tens or hundreds of vertices serves best.
package programtest
