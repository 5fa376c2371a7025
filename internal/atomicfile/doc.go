// Package atomicfile replaces a file so that a reader, or a crash, finds either
// the old contents or the new and never a part of them.
//
// It touches the file that it is given and one temporary file beside it.
package atomicfile
