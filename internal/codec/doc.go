// Package codec reads and writes the varints, byte strings and packed arrays
// that every wire and stored format is made of. It touches only byte slices.
//
// A Reader never panics and never allocates more than a small multiple of its
// input, so a decoder built on it is safe against malformed bytes.
package codec
