package framework

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/framework/internal/values"
)

// copies finds an update that changes a value's slice or map in place, and forgets to Set it.
// The change is lost without a word, since a read gives a copy. Only programtest pays for this.
type copies[V any] struct {
	codec   *values.Codec[V]
	read    []copyOf[V]
	written []copyOf[V]
}

type copyOf[V any] struct {
	position uint32
	value    V // which shares its slices and maps with the program's
	encoded  []byte
}

func (c *copies[V]) noteRead(position uint32, value V) {
	c.read = append(c.read, copyOf[V]{position, value, c.codec.Append(nil, value)})
}

func (c *copies[V]) noteWrite(position uint32, encoded []byte) {
	c.written = append(c.written, copyOf[V]{position: position, encoded: bytes.Clone(encoded)})
}

// check follows an update. Another vertex's copy may rightly serve as scratch space for a value that is Set.
func (c *copies[V]) check(run *running) error {
	read := c.read
	written := c.written
	c.read = nil
	c.written = nil
	for _, r := range read {
		now := c.codec.Append(nil, r.value)
		kept := slices.ContainsFunc(written, func(w copyOf[V]) bool { return w.position == r.position || bytes.Equal(w.encoded, now) })
		scratch := r.position != run.Vertex && len(written) > 0
		if !bytes.Equal(now, r.encoded) && !kept && !scratch {
			return fmt.Errorf("it changed the value of %q in place, and never Set it. A value that is read is a copy, so the change is lost", run.name(r.position))
		}
	}
	return nil
}
