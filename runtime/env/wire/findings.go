package wire

import (
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/monitor/detect"
	"github.com/sanguine-graph/sanguine/monitor/hvc"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

func appendFinding(dst []byte, f Finding) []byte {
	dst = codec.AppendBool(dst, f.Violation != nil)
	if f.Violation != nil {
		return appendViolation(dst, f.Violation)
	}
	u := f.Unknown
	dst = codec.AppendBytes(codec.AppendUint(dst, u.Server), u.Reason)
	dst = codec.AppendInt(codec.AppendInt(dst, u.From), u.To)
	return codec.AppendBytes(codec.AppendBool(dst, u.Ongoing), u.Predicate)
}

func readFinding(r *codec.Reader) Finding {
	if r.Bool() {
		return Finding{Violation: readViolation(r)}
	}
	return Finding{Unknown: &detect.Unknown{
		Server: r.Size(), Reason: detect.Reason(r.Text()), From: r.Int(), To: r.Int(), Ongoing: r.Bool(), Predicate: r.Text(),
	}}
}

func appendViolation(dst []byte, v *detect.Violation) []byte {
	dst = codec.AppendUint(codec.AppendBytes(dst, v.Predicate), v.Clause)
	dst = codec.AppendUint(codec.AppendUint(dst, v.Tasks[0]), v.Tasks[1])
	dst = codec.AppendList(codec.AppendInt(codec.AppendInt(dst, v.Began), v.Detected), v.Cut, appendWitness)
	dst = codec.AppendBool(dst, v.Edge != nil)
	if v.Edge != nil {
		dst = codec.AppendUint(codec.AppendUint(dst, v.Edge.A), v.Edge.B)
	}
	dst = codec.AppendBool(dst, v.Lock != nil)
	if v.Lock != nil {
		dst = codec.AppendBytes(codec.AppendBytes(dst, v.Lock.A), v.Lock.B)
	}
	return dst
}

func readViolation(r *codec.Reader) *detect.Violation {
	v := &detect.Violation{
		Predicate: r.Text(), Clause: r.Size(), Tasks: [2]uint64{r.Uint(), r.Uint()},
		Began: r.Int(), Detected: r.Int(), Cut: codec.List(r, readWitness),
	}
	if r.Bool() {
		v.Edge = &detect.Edge{A: r.Uint32(), B: r.Uint32()}
	}
	if r.Bool() {
		v.Lock = &predicate.Lock{A: r.Text(), B: r.Text()}
	}
	return v
}

func appendWitness(dst []byte, w detect.Witness) []byte {
	dst = appendClock(appendClock(codec.AppendUint(dst, w.Server), w.Start), w.End)
	dst = codec.AppendUint(codec.AppendBool(dst, w.Open), w.Term)
	return codec.AppendList(dst, w.Values, func(dst []byte, v detect.Value) []byte {
		dst = codec.AppendBool(codec.AppendBytes(dst, v.Name), v.Vertex)
		return codec.AppendUint(codec.AppendBytes(dst, v.Text), v.Origin)
	})
}

func readWitness(r *codec.Reader) detect.Witness {
	return detect.Witness{
		Interval: hvc.Interval{Server: r.Size(), Start: readClock(r), End: readClock(r)}, Open: r.Bool(), Term: r.Size(),
		Values: codec.List(r, func(r *codec.Reader) detect.Value {
			return detect.Value{Variable: predicate.Variable{Name: r.Text(), Vertex: r.Bool()}, Text: r.Text(), Origin: r.Uint()}
		}),
	}
}

// appendClock writes a clock in its compact form, or one byte for none.
func appendClock(dst []byte, clock hvc.Clock) []byte {
	if len(clock) == 0 {
		return codec.AppendUint(dst, 0)
	}
	return codec.AppendBytes(dst, clock.Append(make([]byte, 0, 64)))
}

func readClock(r *codec.Reader) hvc.Clock {
	data := r.Bytes()
	if len(data) == 0 {
		return nil
	}
	clock, rest, err := hvc.Decode(data)
	r.Require(err == nil && len(rest) == 0 && len(clock) > 0 && len(clock) <= detect.MaxServers)
	return clock
}
