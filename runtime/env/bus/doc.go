// Package bus puts a job on NATS: messages and tasks on core subjects, the journal in one
// JetStream stream, and blocks and snapshots in another. It provides the node.Env of every
// real run, and touches only its NATS connection.
//
// For a job J the subjects begin with sanguine.J, and the streams are sanguine_journal_J
// and OBJ_sanguine_J.
//
// It makes no consumer and no stream in memory. On a cluster either can wait for a node
// that is down, and other people's servers limit both.
//
// It is part of the engine, which is not offered to users and may change.
package bus
