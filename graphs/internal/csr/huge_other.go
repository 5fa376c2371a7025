//go:build !linux

package csr

func inHugePages[T uint16 | uint32 | float64](s []T) []T { return s }
