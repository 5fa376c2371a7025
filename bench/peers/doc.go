// Command bench compares Sanguine with its peers, as whole processes on the same files.
// It is a module of its own, which keeps the peers out of Sanguine's dependencies.
// Run it from its folder, on Linux or macOS:
//
//	go -C bench/peers run . --help
//
// It builds sanguine and the programs in cmd/ into a temporary folder, and runs those and
// the scripts in python/. It writes to the folders of --graphs and --out, and its fleet
// listens on loopback. It checks every result itself, outside the time that it measures.
package main
