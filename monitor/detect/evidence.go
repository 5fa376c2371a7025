package detect

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

// violation describes a violating cut, in values that share nothing with the monitor.
func (m *Monitor) violation(pin *candidate, cut []*candidate) Violation {
	v := Violation{Predicate: pin.name, Clause: pin.clause, Detected: m.now}
	var lock predicate.Lock
	if pin.description == edgeDescription {
		v.Edge = &Edge{A: uint32(pin.key >> 32), B: uint32(pin.key)}
		lock = predicate.Lock{A: strconv.FormatUint(uint64(v.Edge.A), 10), B: strconv.FormatUint(uint64(v.Edge.B), 10)}
		v.Predicate = lock.Name()
	} else if pin.method == exclusion {
		lock, _, _ = predicate.ParseLockVariable(pin.values[0].Name)
		v.Lock = &lock
	}
	slices.SortStableFunc(cut, func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(a.term, b.term), cmp.Compare((*a.start)[a.server], (*b.start)[b.server]))
	})
	var views [predicate.MaxConditions]uint8
	for _, c := range cut {
		w := Witness{Interval: m.interval(c), Open: c.end == nil, Term: int(c.term), Values: slices.Clone(c.values)}
		w.Start = slices.Clone(w.Start)
		w.End = slices.Clone(w.End)
		if v.Edge != nil {
			flag := predicate.Variable{Name: lock.Key(predicate.Role(c.term))}
			w.Values = []Value{{Variable: flag, Text: "true", Origin: c.write}}
		}
		if c.method == exclusion {
			v.Tasks[c.term] = c.write
		}
		views[c.term]++
		if views[c.term] <= c.need {
			v.Began = max(v.Began, w.Start[w.Server])
		}
		v.Cut = append(v.Cut, w)
	}
	return v
}
