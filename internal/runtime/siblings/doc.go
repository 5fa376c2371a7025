// Package siblings holds the versions of a store key. Each carries a vector clock;
// those that were written without knowledge of each other are kept side by side
// until a resolver picks one. It touches only memory.
package siblings
