package hvc

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
)

const encodingVersion = 1

// MaxServers is the most entries that an encoded clock may have.
const MaxServers = 4096

var errMalformed = errors.New("malformed clock")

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

// Decode reads a clock from the front of data, and returns the bytes after it.
func Decode(data []byte) (c Clock, rest []byte, err error) {
	if len(data) == 0 {
		return nil, nil, errMalformed
	}
	if data[0] != encodingVersion {
		return nil, nil, fmt.Errorf("clock has format version %d; this build reads version %d", data[0], encodingVersion)
	}
	servers, data, ok := number(data[1:], MaxServers)
	if !ok {
		return nil, nil, errMalformed
	}
	if servers == 0 {
		return nil, data, nil
	}
	// Half the range leaves room to advance any decoded clock.
	const latest = math.MaxInt64 / 2
	floor, data, ok := number(data, latest)
	bitmapSize := int(servers+7) / 8
	if !ok || len(data) < bitmapSize {
		return nil, nil, errMalformed
	}
	bitmap, data := data[:bitmapSize], data[bitmapSize:]
	c = make(Clock, servers)
	for i := range c {
		var above int64
		if bitmap[i/8]&(0x80>>(i%8)) != 0 {
			if above, data, ok = number(data, latest-floor); !ok {
				return nil, nil, errMalformed
			}
		}
		c[i] = floor + above
	}
	return c, data, nil
}

func number(data []byte, limit int64) (n int64, rest []byte, ok bool) {
	v, size := binary.Uvarint(data)
	if size <= 0 || v > uint64(limit) {
		return 0, nil, false
	}
	return int64(v), data[size:], true
}
