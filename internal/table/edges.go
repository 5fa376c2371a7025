package table

// The headers of an edge's columns, best first.
var (
	SourceHeaders = []string{
		"source", "src", "from", "source id", "from id", "from node id", "source node", "from node", "source vertex",
		"start id", "start node", "node 1", "node a", "vertex 1", "id 1", "origin",
	}
	TargetHeaders = []string{
		"target", "dst", "to", "target id", "to id", "to node id", "target node", "to node", "target vertex",
		"end id", "end node", "node 2", "node b", "vertex 2", "id 2", "destination", "dest", "tgt",
	}
	WeightHeaders = []string{"weight", "weights", "edge weight", "value", "w", "cost", "distance", "length"}
)
