// Package figures turns repeated measurements into medians, tables and charts, for
// both the paper's experiments and the comparisons with peers. It reads the machine's
// description from /proc, and writes only to the folder that it is given.
package figures
