package bus

import (
	"bytes"
	"context"
	"slices"
	"strings"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

// sharedBlocks is how many of the latest downloads a process's workers share.
const sharedBlocks = 8

// download is a block that is being loaded, or was lately.
type download struct {
	name string
	done chan struct{}
	data []byte
	err  error
}

// loadShared is Load, but workers that want one block at about the same time fetch it once. Blocks never change.
func (j *Job) loadShared(ctx context.Context, name string) ([]byte, error) {
	if !strings.HasPrefix(name, job.BlockPrefix) {
		return j.Load(ctx, name)
	}
	j.mutex.Lock()
	d := &download{name: name, done: make(chan struct{})}
	at := slices.IndexFunc(j.downloads, func(d *download) bool { return d.name == name })
	if at >= 0 {
		d = j.downloads[at]
	} else {
		j.downloads = append(slices.Delete(j.downloads, 0, max(0, len(j.downloads)+1-sharedBlocks)), d)
	}
	j.mutex.Unlock()
	if at < 0 {
		if d.data, d.err = j.Load(ctx, name); d.err != nil {
			j.mutex.Lock()
			j.downloads = slices.DeleteFunc(j.downloads, func(other *download) bool { return other == d })
			j.mutex.Unlock()
		}
		close(d.done)
	}
	select {
	case <-d.done:
		return bytes.Clone(d.data), d.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
