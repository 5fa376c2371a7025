package certifier

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

func (u *Updates) append(dst []byte) []byte {
	dst = codec.AppendRuns(dst, u.Vertices)
	dst = codec.AppendUint(dst, u.RanOn)
	dst = codec.AppendUint(dst, u.UnlistedReads)
	dst = codec.AppendArray(dst, u.Reads)
	dst = u.Writes.append(dst)
	dst = codec.AppendList(dst, u.Texts, appendText)
	dst = codec.AppendRuns(dst, u.Signals)
	dst = codec.AppendArray(dst, u.Priorities)
	dst = codec.AppendList(dst, u.TotalOps, appendTotalOp)
	dst = codec.AppendBytes(dst, u.Contributions)
	dst = appendEnds(dst, u.Ends)
	dst = codec.AppendDeltas(dst, u.Doomed)
	return codec.AppendBytes(dst, u.Failure)
}

// read reuses the lists that it decodes, and aliases the reader's bytes for the others.
func (u *Updates) read(r *codec.Reader) {
	u.Vertices = r.Runs(u.Vertices)
	u.RanOn = r.Size()
	u.UnlistedReads = int(r.Below(math.MaxInt))
	u.Reads = codec.Array[uint32](r)
	u.Writes.read(r)
	u.Texts = codec.List(r, readText)
	u.Signals = r.Runs(u.Signals)
	u.Priorities = codec.Array[int32](r)
	u.TotalOps = readTotalOps(r, u.TotalOps)
	u.Contributions = r.Bytes()
	u.Ends = readEnds(r, u.Ends)
	u.Doomed = r.Deltas()
	u.Failure = r.Text()
	u.readVersions = nil

	r.Require(len(u.Priorities) <= len(u.Signals))
	r.Require(len(u.Ends) == 0 || len(u.Ends) == len(u.Vertices) && u.Ends[len(u.Ends)-1] == u.End())
	for _, text := range u.Texts {
		r.Require(int(text.Write) < len(u.Writes.Cells))
	}
}

func appendEnds(dst []byte, ends []End) []byte {
	dst = codec.AppendUint(dst, len(ends))
	var last End
	for _, end := range ends {
		dst = codec.AppendUint(dst, end.Reads-last.Reads)
		dst = codec.AppendUint(dst, end.Writes-last.Writes)
		dst = codec.AppendUint(dst, end.Signals-last.Signals)
		dst = codec.AppendUint(dst, end.TotalOps-last.TotalOps)
		dst = codec.AppendUint(dst, end.Contributions-last.Contributions)
		last = end
	}
	return dst
}

func readEnds(r *codec.Reader, ends []End) []End {
	const fields = 5
	count := r.Count(fields)
	ends = slices.Grow(ends[:0], count)[:count]
	var sums [fields]uint64
	for i := range ends {
		r.AddUints(sums[:])
		end := &ends[i]
		end.Reads = uint32(sums[0])
		end.Writes = uint32(sums[1])
		end.Signals = uint32(sums[2])
		end.TotalOps = uint32(sums[3])
		end.Contributions = uint32(sums[4])
	}
	r.Require(slices.Max(sums[:]) <= math.MaxUint32)
	return ends
}

// append gives the values' sizes as runs, since most jobs have one size.
func (w *Writes) append(dst []byte) []byte {
	dst = codec.AppendRuns(dst, w.Cells)
	dst = codec.AppendBytes(dst, w.values)
	for i := 0; i < len(w.ends); {
		size := w.ends[i] - w.start(i)
		count := 1
		for i+count < len(w.ends) && w.ends[i+count]-w.ends[i+count-1] == size {
			count++
		}
		dst = codec.AppendUint(dst, size)
		dst = codec.AppendUint(dst, count-1)
		i += count
	}
	return dst
}

func (w *Writes) read(r *codec.Reader) {
	w.Cells = r.Runs(w.Cells)
	w.values = r.Bytes()
	w.ends = slices.Grow(w.ends[:0], len(w.Cells))
	end := 0
	for len(w.ends) < len(w.Cells) && r.Err() == nil {
		size := r.Size()
		for range 1 + r.Below(uint64(len(w.Cells)-len(w.ends))) {
			end += size
			w.ends = append(w.ends, uint32(end))
		}
	}
	r.Require(end == len(w.values))
}

func appendText(dst []byte, t Text) []byte {
	return codec.AppendBytes(codec.AppendUint(dst, t.Write), t.Text)
}

func readText(r *codec.Reader) Text { return Text{Write: r.Uint32(), Text: r.Text()} }

const totalOpBytes = 4 + 8 + 8

func appendTotalOp(dst []byte, op TotalOp) []byte {
	dst = binary.LittleEndian.AppendUint32(dst, op.Key)
	dst = binary.LittleEndian.AppendUint64(dst, math.Float64bits(op.Step))
	return binary.LittleEndian.AppendUint64(dst, math.Float64bits(op.Value))
}

func readTotalOps(r *codec.Reader, ops []TotalOp) []TotalOp {
	ops = ops[:0]
	for packed := range slices.Chunk(r.Take(totalOpBytes*r.Count(totalOpBytes)), totalOpBytes) {
		ops = append(ops, TotalOp{
			Key:   binary.LittleEndian.Uint32(packed),
			Step:  math.Float64frombits(binary.LittleEndian.Uint64(packed[4:])),
			Value: math.Float64frombits(binary.LittleEndian.Uint64(packed[12:])),
		})
	}
	return ops
}
