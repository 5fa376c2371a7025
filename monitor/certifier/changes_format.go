package certifier

import (
	"bytes"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/internal/codec"
)

func (c *Changes) numbers() []*uint64 {
	return []*uint64{&c.Taken, &c.EditSeq, &c.Through, &c.Settlements, &c.SettledSeq, &c.SettledThrough, &c.LastMoveSeq}
}

func (c *Changes) append(dst []byte) []byte {
	for _, number := range c.numbers() {
		dst = codec.AppendUint(dst, *number)
	}
	dst = codec.AppendUint(dst, c.Effect)
	dst = codec.AppendInt(dst, int64(c.AddedEdges))
	dst = codec.AppendBool(dst, c.Repaired)
	dst = codec.AppendList(dst, c.ids, codec.AppendUint[uint64])
	dst = AppendQueued(dst, c.Queue)
	return AppendUnsettled(dst, c.Unsettled)
}

func (c *Changes) read(r *codec.Reader) {
	for _, number := range c.numbers() {
		*number = r.Uint()
	}
	c.Effect = readEffect(r)
	c.AddedEdges = int(r.Int())
	c.Repaired = r.Bool()
	for range r.Count(1) {
		c.remember(r.Uint())
	}
	c.Queue = ReadQueued(r)
	c.Unsettled = ReadUnsettled(r)
	if c.Unsettled == nil || r.Err() != nil {
		return
	}
	c.written = cells.NewSet(c.Unsettled.Vertices)
	for _, position := range c.Unsettled.Before.Cells {
		c.written.Add(position)
	}
}

func readEffect(r *codec.Reader) Effect { return Effect(r.Below(uint64(Restarts) + 1)) }

// AppendQueued encodes queued changes.
func AppendQueued(dst []byte, changes []Queued) []byte {
	return codec.AppendList(dst, changes, func(dst []byte, q Queued) []byte {
		dst = codec.AppendUint(dst, q.Seq)
		dst = codec.AppendBytes(dst, q.ID)
		dst = codec.AppendBool(dst, q.Repeated)
		return codec.AppendBytes(dst, q.Operations)
	})
}

// ReadQueued decodes a copy of them.
func ReadQueued(r *codec.Reader) []Queued {
	return codec.List(r, func(r *codec.Reader) Queued {
		return Queued{Seq: r.Uint(), ID: r.Text(), Repeated: r.Bool(), Operations: bytes.Clone(r.Bytes())}
	})
}

// AppendUnsettled encodes u, which may be nil.
func AppendUnsettled(dst []byte, u *Unsettled) []byte {
	dst = codec.AppendBool(dst, u != nil)
	if u == nil {
		return dst
	}
	dst = codec.AppendBytes(dst, u.Notes)
	dst = codec.AppendUint(dst, u.Vertices)
	return u.Before.append(dst)
}

// ReadUnsettled decodes a copy of it.
func ReadUnsettled(r *codec.Reader) *Unsettled {
	if !r.Bool() {
		return nil
	}
	u := &Unsettled{Notes: bytes.Clone(r.Bytes()), Vertices: int(r.Below(cells.MaxLen + 1))}
	u.Before.read(r)
	u.Before.values = bytes.Clone(u.Before.values)
	r.Require(allBelow(u.Before.Cells, uint32(u.Vertices)))
	return u
}

func (e Edit) append(dst []byte) []byte {
	dst = codec.AppendUint(dst, e.Offered)
	dst = codec.AppendUint(dst, e.Taken)
	dst = codec.AppendUint(dst, e.Effect)
	dst = codec.AppendInt(dst, int64(e.AddedEdges))
	return codec.AppendBool(dst, e.Moves)
}

func readEdit(r *codec.Reader) Edit {
	return Edit{Offered: r.Size(), Taken: r.Size(), Effect: readEffect(r), AddedEdges: int(r.Int()), Moves: r.Bool()}
}
