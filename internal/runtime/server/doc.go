// Package server runs an embedded nats-server with JetStream. It touches its data
// folder, which it locks, and opens no port unless it is told to.
package server
