// Package release holds the project to its promises: the exported API, the flags, the
// stored formats, the order of imports and the commands in the docs. It holds only tests.
package release
