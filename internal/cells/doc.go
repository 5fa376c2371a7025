// Package cells is a dense table of versioned values. It touches only memory.
//
// A cell holds one vertex's value or one edge's data, and is named by its slot:
// vertices come first, then edges. Its version is the journal sequence number of
// the commit that wrote it, or zero for a start value.
package cells
