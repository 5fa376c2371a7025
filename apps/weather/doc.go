// Package weather is the paper's stencil: heat diffusion on a grid or any undirected graph.
// Given a table of readings by latitude and longitude, it builds the graph itself,
// holds the stations fixed and fills the gaps. It reads only the table that it is given.
//
// Start at weather.go, which is plain diffusion. writes.go is the paper's variant, and fill.go fills gaps.
package weather
