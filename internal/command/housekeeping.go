package command

import (
	"context"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/sanguine-graph/sanguine/runtime/cluster"
)

// leastExpiry leaves whoever waits for a job a moment to fetch its result.
const leastExpiry = time.Second

func addDiskUse(ctx context.Context, engine *cluster.Cluster, lines []jobLine) error {
	sizes, err := engine.DiskUse(ctx)
	for i := range lines {
		lines[i].Bytes = sizes[lines[i].Job]
	}
	return err
}

func diskPhrase(bytes uint64) string {
	if bytes == 0 {
		return "-"
	}
	return humanize.IBytes(bytes)
}

// checkExpiry takes whether the process will run servers at all.
func (f *serveFlags) checkExpiry(serves bool) error {
	host := f.host()
	switch {
	case f.expireAfter == 0:
		return nil
	case f.expireAfter < leastExpiry:
		return usagef("--expire-after is %s, and must be at least %s", f.expireAfter, leastExpiry)
	case !serves || !host.Leader && host.Replica != nil:
		return usagef("--expire-after needs a process with the role leader, or with the role nats alone")
	}
	return nil
}
