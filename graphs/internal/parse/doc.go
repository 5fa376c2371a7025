// Package parse reads graph files into vertex names and a list of edges, with
// one file per format. Every parser streams, and allocates nothing for a count
// that the file merely claims.
//
// It reads the textfile.File that it is given and, for Graphalytics, the files
// that belong beside it.
package parse
