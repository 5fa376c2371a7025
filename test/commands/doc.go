// Package commands tests the command line of one process, by the scripts in testdata. It holds only tests.
package commands
