// Package exactsum adds floats with no rounding until the end, so that the total does
// not depend on their order. It touches only memory.
package exactsum
