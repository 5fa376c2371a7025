// Package graphs holds the compact graph that jobs run on, and the ways to get
// one: from a file with [Load], from code with a [Builder], from a generator,
// or from a dominikbraun/graph graph.
//
// A [Graph] is simple and immutable. Repeated edges merge, self-loops are kept
// apart for [Graph.SelfLoop], and [Graph.Source] counts both. Vertices are dense
// indices, and each keeps the name that the user gave it. Names are text: "007"
// and "7" differ. Vertices and edges may have typed [Attribute] values.
//
// [Contract], [Subgraph], [FilterEdges] and [Reverse] derive one graph from another.
//
// The package touches only the files that it is asked to read or write, and
// knows nothing of the engine. docs/formats.md lists formats and limits.
package graphs
