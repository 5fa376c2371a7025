package hvc

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

const encodingVersion = 1

// MaxServers is the most entries that an encoded clock may have.
const MaxServers = 4096

// latest leaves half the range free, so that any clock that is read can be advanced.
const latest = math.MaxInt64 / 2

// Append appends the paper's compact form of c: a bit per server, and a number
// only for the entries above the default, physical time less epsilon. The
// default is the least entry, and is sent along, so neither side needs epsilon
// and a client's merged clock encodes as well as a server's.
func (c Clock) Append(dst []byte) []byte {
	dst = binary.AppendUvarint(append(dst, encodingVersion), uint64(len(c)))
	if len(c) == 0 {
		return dst
	}
	floor := slices.Min(c)
	dst = binary.AppendUvarint(dst, uint64(floor))
	bitmap := len(dst)
	for range (len(c) + 7) / 8 {
		dst = append(dst, 0)
	}
	for i, t := range c {
		if t > floor {
			dst[bitmap+i/8] |= 0x80 >> (i % 8)
			dst = binary.AppendUvarint(dst, uint64(t-floor))
		}
	}
	return dst
}

// Read reads what Append wrote.
func Read(r *codec.Reader) Clock {
	r.Version("clock", encodingVersion)
	servers := int(r.Below(MaxServers + 1))
	if servers == 0 {
		return nil
	}
	floor := r.Below(latest + 1)
	bitmap := r.Take((servers + 7) / 8)
	if r.Err() != nil {
		return nil
	}
	c := make(Clock, servers)
	for i := range c {
		c[i] = int64(floor)
		if bitmap[i/8]&(0x80>>(i%8)) != 0 {
			c[i] += int64(r.Below(latest - floor + 1))
		}
	}
	return c
}

// Decode reads a clock from the front of data, and returns the bytes after it.
func Decode(data []byte) (c Clock, rest []byte, err error) {
	r := codec.NewReader(data)
	c = Read(r)
	if r.Err() != nil {
		return nil, nil, r.Err()
	}
	return c, r.Unread(), nil
}
