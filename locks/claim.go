package locks

import (
	"cmp"
	"fmt"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

// Edge is a lock's packed name. A is less than B.
type Edge struct{ A, B uint32 }

// Claim is one end's bid for an edge's lock.
type Claim struct{ Own, Rival uint32 }

// Edge returns the lock that is claimed.
func (c Claim) Edge() Edge { return Edge{min(c.Own, c.Rival), max(c.Own, c.Rival)} }

// key packs the edge for a table, which takes any key but zero.
func (c Claim) key() uint64 { return max(1, uint64(c.Edge().A)<<32|uint64(c.Edge().B)) }

// side is 0 for the edge's A end and 1 for its B end.
func (c Claim) side() uint8 {
	if c.Own < c.Rival {
		return 0
	}
	return 1
}

// AppendClaims encodes claims, which is short when they are sorted by owner.
func AppendClaims(dst []byte, claims []Claim) []byte {
	var last int64
	return codec.AppendList(dst, claims, func(dst []byte, c Claim) []byte {
		dst = codec.AppendInt(dst, int64(c.Own)-last)
		last = int64(c.Own)
		return codec.AppendInt(dst, int64(c.Rival)-last)
	})
}

// ReadClaims decodes claims.
func ReadClaims(r *codec.Reader) []Claim {
	claims := make([]Claim, r.Count(2))
	var last int64
	for i := range claims {
		last += r.Int()
		claims[i] = Claim{Own: uint32(last), Rival: uint32(last + r.Int())}
	}
	return claims
}

// TaskID names one attempt at a batch of vertices. A retry has a new one.
type TaskID struct {
	Epoch  uint64 // the journal sequence number at which its leader took the lead
	Number uint64 // counts that leader's tasks from 1
}

// Compare orders tasks by when they were issued.
func (t TaskID) Compare(other TaskID) int {
	return cmp.Or(cmp.Compare(t.Epoch, other.Epoch), cmp.Compare(t.Number, other.Number))
}

func (t TaskID) String() string { return fmt.Sprintf("%d.%d", t.Epoch, t.Number) }

// numberBits is the room for a task's number in its packed name.
const numberBits = 32

// Pack returns the name as one number, in the same order. It is exact while both parts fit in 32 bits.
func (t TaskID) Pack() uint64 { return t.Epoch<<numberBits | t.Number&(1<<numberBits-1) }

// UnpackTaskID is the inverse of TaskID.Pack.
func UnpackTaskID(packed uint64) TaskID {
	return TaskID{Epoch: packed >> numberBits, Number: packed & (1<<numberBits - 1)}
}

// AppendTaskID encodes a task's name.
func AppendTaskID(dst []byte, t TaskID) []byte {
	return codec.AppendUint(codec.AppendUint(dst, t.Epoch), t.Number)
}

// ReadTaskID decodes a task's name.
func ReadTaskID(r *codec.Reader) TaskID { return TaskID{Epoch: r.Uint(), Number: r.Uint()} }
