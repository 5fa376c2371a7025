// Package bitset is a dense set of vertices. It touches only memory.
package bitset
