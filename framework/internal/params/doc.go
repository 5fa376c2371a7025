// Package params reads and sets a program's parameters: the fields of its struct
// that have a param tag. It touches only memory.
package params
