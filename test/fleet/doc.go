// Package fleet tests the command line as real processes, which it kills and freezes.
// It touches temporary folders, and loopback ports on which it has started servers itself.
package fleet
