// Package hvc implements the hybrid vector clocks of "Optimistic Execution in
// Key-Value Store" by Nguyen, Charapko, Kulkarni and Demirbas. It is pure: the
// caller supplies physical time, in nanoseconds since the Unix epoch.
//
// Each server keeps a [Process]. A client keeps a plain [Clock]: it merges the
// clock of every reply and sends the result with its next request.
//
// Two readings differ from the paper as printed:
//
//   - Its receive rule replaces each entry with the message's, which would let
//     an old message turn a clock back. Here an entry only grows.
//   - Its interval rule orders two intervals only if they are epsilon apart,
//     so with an infinite epsilon it would order nothing. The paper also says
//     that such clocks act as vector clocks, and here they do.
//
// It is part of the engine, which is not offered to users and may change.
package hvc
