// Package wan emulates a network of three regions by wrapping a node's Env. It
// delays every message that crosses a region, those of the journal, the queue and
// the object store too. It touches nothing but the Env that it wraps.
//
// It is part of the engine, which is not offered to users and may change.
package wan
