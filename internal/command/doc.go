// Package command is the command line behind package cli: one file per command, and
// one per concern that commands share. Results go to standard output; progress, the
// summary and logs go to standard error.
package command
