package kv

import (
	"time"

	"github.com/sanguine-graph/sanguine/monitor/detect"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

// Report is a violation or an unknown span. Exactly one is set.
type Report struct {
	Violation *Violation
	Unknown   *Unknown
}

// Violation is a state in which a predicate held, as far as the clocks can tell.
type Violation struct {
	Predicate string
	Clause    int       // which of its alternatives, from 0
	Began     time.Time // by the replicas' clocks
	Detected  time.Time // by the monitor's
	Cut       []Witness // the evidence: intervals that were concurrent
}

// Witness is an interval in which one replica met some of a clause's conditions.
type Witness struct {
	Server   int
	From, To time.Time         // by that server's clock
	Open     bool              // the conditions still held at To
	Values   map[string]string // as they were at From
}

// Unknown is a span in which violations may have been missed.
type Unknown struct {
	Reason    string
	From, To  time.Time
	Ongoing   bool   // it has not ended, and is reported again when it has
	Predicate string // set if no other is affected
}

func reportOf(f wire.Finding) Report {
	if u := f.Unknown; u != nil {
		return Report{Unknown: &Unknown{
			Reason: string(u.Reason), From: time.Unix(0, u.From), To: time.Unix(0, u.To), Ongoing: u.Ongoing, Predicate: u.Predicate,
		}}
	}
	v := f.Violation
	cut := make([]Witness, len(v.Cut))
	for i, w := range v.Cut {
		cut[i] = witnessOf(w)
	}
	return Report{Violation: &Violation{
		Predicate: v.Predicate, Clause: v.Clause, Began: time.Unix(0, v.Began), Detected: time.Unix(0, v.Detected), Cut: cut,
	}}
}

func witnessOf(w detect.Witness) Witness {
	values := make(map[string]string, len(w.Values))
	for _, v := range w.Values {
		values[v.Name] = v.Text
	}
	return Witness{
		Server: w.Server, From: time.Unix(0, w.Start.At(w.Server)), To: time.Unix(0, w.End.At(w.Server)), Open: w.Open, Values: values,
	}
}
