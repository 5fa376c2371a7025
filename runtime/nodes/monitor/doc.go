// Package monitor runs the paper's predicate monitors as nodes, and brings what they
// find to the leader. It touches only a node.Env.
//
//	replica's detector --Candidates--> monitor --Findings--> Inbox
//	                   <---Receipt----        <---Noted----
//
// There is one monitor per server, beside the replica of the same number, and each has
// the predicates whose names hash to it. Both hops number their messages, send them
// again until they are acknowledged, and are bounded. What a bound or a fault leaves
// unchecked is reported as unknown, never as fine.
//
// It is part of the engine, which is not offered to users and may change.
package monitor
