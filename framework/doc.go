// Package framework runs vertex programs as transactions on a graph.
//
// A [Program] is plain sequential Go: Init gives a vertex its first value, and Update
// reads the neighbours and sets a new one. [Run] spreads the updates over workers, and
// its result equals that of some serial run, whatever is delayed or crashes. Every
// further ability is one optional method; see [Program].
//
// Package cli gives a program the whole command line, and so a fleet.
//
// The package touches a data folder, a temporary one by default, and the table that
// [LoadTable] is given. It opens no port.
package framework
