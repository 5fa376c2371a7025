// Package bus puts a job on NATS: messages on core subjects, the journal and the
// queue in JetStream streams, blocks and snapshots in an object store. It provides
// the node.Env of every real run, and touches only its NATS connection.
//
// For a job J the subjects are sanguine.J.ROLE.ID, sanguine.J.journal and
// sanguine.J.queue.REGION; the streams are sanguine_journal_J and sanguine_queue_J;
// the object store is sanguine_J.
package bus
