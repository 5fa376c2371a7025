// Package mangle damages valid encodings at random, for quick fuzz tests of decoders.
// Only tests import it.
package mangle
