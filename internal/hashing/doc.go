// Package hashing has SplitMix64, and a map for packed keys that come and go by the
// million, such as those of edge locks. It touches only memory.
package hashing
