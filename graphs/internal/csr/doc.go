// Package csr collects edges between numbered vertices and sorts them into
// compressed sparse rows. It knows no names and does no I/O.
package csr
