// Package picture draws a graph with a value on each vertex: as a network, as a
// heat map when it is a grid, or as a summary when it is too large for either.
//
// [Arrange] and [Shade] decide where each vertex goes and in what colour, and
// can be used alone by anything else that draws the same graph. The same input
// always gives the same picture. Only [Save] touches a file.
package picture
