// Package apps lists the built-in programs. Each is a package of its own, written
// against the public API alone, as a user's would be.
package apps
