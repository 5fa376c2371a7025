// Package names numbers vertex names densely, in order of first appearance.
// The text lies in one arena, with no string or map entry per name. The
// package does no I/O.
package names
