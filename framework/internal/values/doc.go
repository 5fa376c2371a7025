// Package values works on a program's own types by reflection, so that its author writes no codec:
// it turns values into bytes and text, and reads and sets parameters. Equal values give equal bytes.
// It touches only memory.
package values
