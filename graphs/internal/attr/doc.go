// Package attr holds the attributes of vertices and edges as typed columns, and
// collects them from the text that files give. It does no I/O.
package attr
