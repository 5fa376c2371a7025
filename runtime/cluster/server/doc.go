// Package server runs an embedded nats-server with JetStream, alone or as one node of a
// cluster. It touches its data folder, which it locks, and opens no port unless it is told to.
//
// nats-server repairs a damaged file by cutting it short, and says nothing. So the folder
// is examined first: against its seal if it was closed, and record by record after a crash.
//
// It is part of the engine, which is not offered to users and may change.
package server
