package cluster

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"slices"

	jsonv2 "github.com/go-json-experiment/json"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

const (
	// feedHeadRoom is what a message's own fields need, in bytes.
	feedHeadRoom = 512
	// longestRefusal keeps an outcome within any message, whatever a program's error says.
	longestRefusal = 1 << 10
	// mostEscaped is what JSON can make of one byte.
	mostEscaped = len(`\u0000`)
)

// TooLarge is the text of a value that no message of the feed could hold.
const TooLarge = "(too large for the feed)"

// feedMessage is a settlement, or one part of a large one. Its values come before its outcomes.
type feedMessage struct {
	feedPosition
	Edges     int  `json:"edges"`
	Rounds    int  `json:"rounds"`
	Restarted bool `json:"restarted,omitempty"`

	Values  []jsonValue   `json:"values,omitempty"`
	Changes []jsonOutcome `json:"changes,omitempty"`
}

// feedPosition is how far the feed has come with a message.
type feedPosition struct {
	Version int    `json:"version"`
	Number  uint64 `json:"number"`
	Part    int    `json:"part,omitempty"` // from 0
	More    bool   `json:"more,omitempty"`
	Through uint64 `json:"through,omitempty"` // in a last part: the journal record of the last change that has settled

	Vertices int `json:"vertices"`
}

type jsonValue struct {
	Vertex   string `json:"vertex"`
	Text     string `json:"value"`
	Encoded  []byte `json:"encoded,omitempty"`
	Absent   bool   `json:"absent,omitempty"`
	TooLarge bool   `json:"too_large,omitempty"`
}

type jsonOutcome struct {
	Seq      uint64 `json:"seq"`
	ID       string `json:"id"`
	Repeated bool   `json:"repeated,omitempty"`
	Refusal  string `json:"refused,omitempty"`

	AddedVertices   int `json:"vertices_added,omitempty"`
	RemovedVertices int `json:"vertices_removed,omitempty"`
	AddedEdges      int `json:"edges_added,omitempty"`
	RemovedEdges    int `json:"edges_removed,omitempty"`
	ReweightedEdges int `json:"edges_reweighted,omitempty"`
	NotFound        int `json:"not_found,omitempty"`
}

func jsonValueOf(v job.Value) jsonValue {
	return jsonValue{Vertex: v.Vertex, Text: v.Text, Encoded: v.Encoded, Absent: v.Absent}
}

// sizeBound spares encoding each value twice, which is dear when all have changed.
func (v jsonValue) sizeBound() int {
	size := len(`{"vertex":"","value":"","encoded":"","absent":true},`) + base64.StdEncoding.EncodedLen(len(v.Encoded))
	for _, text := range [...]string{v.Vertex, v.Text} {
		for i := range len(text) {
			if b := text[i]; b < ' ' || b > '~' || b == '"' || b == '\\' || b == '<' || b == '>' || b == '&' {
				size += mostEscaped
			} else {
				size++
			}
		}
	}
	return size
}

// splitter cuts a settlement into messages. Every leader cuts it alike, so one can finish what another began.
type splitter struct {
	head  feedMessage
	room  int
	used  int
	parts []feedMessage
}

func split(settled *job.Settled, maxBytes int) []feedMessage {
	s := splitter{room: maxBytes - feedHeadRoom, head: feedMessage{
		feedPosition: feedPosition{Version: protocolVersion, Number: settled.Number, More: true, Vertices: settled.Vertices},
		Edges:        settled.Edges, Rounds: settled.Rounds, Restarted: settled.Restarted,
	}}
	s.parts = []feedMessage{s.head}
	for _, value := range settled.Values {
		s.addValue(jsonValueOf(value))
	}
	var through uint64
	for _, outcome := range settled.Outcomes {
		outcome.Refusal = outcome.Refusal[:min(len(outcome.Refusal), longestRefusal)]
		part := s.partFor(jsonSize(jsonOutcome(outcome)))
		part.Changes = append(part.Changes, jsonOutcome(outcome))
		through = outcome.Seq
	}
	last := &s.parts[len(s.parts)-1]
	last.More = false
	last.Through = through
	return s.parts
}

// addValue leaves out what no message could hold, so that one value cannot stop the feed.
func (s *splitter) addValue(value jsonValue) {
	size := value.sizeBound()
	if size > s.room {
		size = jsonSize(value)
	}
	if size > s.room {
		name := value.Vertex[:min(len(value.Vertex), s.room/2/mostEscaped)]
		value = jsonValue{Vertex: name, Absent: value.Absent, TooLarge: true}
		size = jsonSize(value)
	}
	part := s.partFor(size)
	part.Values = append(part.Values, value)
}

func (s *splitter) partFor(size int) *feedMessage {
	if s.used > 0 && s.used+size > s.room {
		s.head.Part++
		like := len(s.parts[len(s.parts)-1].Values)
		s.parts = append(s.parts, s.head)
		s.parts[len(s.parts)-1].Values = make([]jsonValue, 0, like)
		s.used = 0
	}
	s.used += size
	return &s.parts[len(s.parts)-1]
}

func jsonSize[T jsonValue | jsonOutcome](item T) int {
	data, _ := json.Marshal(item) // neither type has a field that can fail
	return len(data) + len(",")
}

func decodeFeed[M feedMessage | feedPosition](data []byte) (message M, err error) {
	err = jsonv2.Unmarshal(data, &message) // several times as fast, which tells when every value has changed
	if err != nil {
		return message, fmt.Errorf("a message of the feed is malformed: %w", err)
	}
	return message, nil
}

// assembler puts settlements together from their parts.
type assembler struct {
	settled *job.Settled // nil between two, and in one whose start was not read
}

// take returns a settlement once it is whole.
func (a *assembler) take(data []byte) (*job.Settled, error) {
	m, err := decodeFeed[feedMessage](data)
	if err != nil {
		return nil, err
	}
	if m.Version != protocolVersion {
		return nil, fmt.Errorf("the feed has version %d, and this build reads version %d", m.Version, protocolVersion)
	}
	if m.Part == 0 {
		a.settled = &job.Settled{Number: m.Number, Vertices: m.Vertices, Edges: m.Edges, Rounds: m.Rounds, Restarted: m.Restarted}
	}
	settled := a.settled
	if settled == nil {
		return nil, nil
	}
	if len(settled.Values)+len(m.Values) > cap(settled.Values) {
		settled.Values = slices.Grow(settled.Values, len(settled.Values)+len(m.Values)) // doubling, where append would creep
	}
	for _, v := range m.Values {
		if v.TooLarge {
			v.Text = TooLarge
		}
		settled.Values = append(settled.Values, job.Value{Vertex: v.Vertex, Text: v.Text, Encoded: v.Encoded, Absent: v.Absent})
	}
	for _, outcome := range m.Changes {
		settled.Outcomes = append(settled.Outcomes, job.ChangeOutcome(outcome))
	}
	if m.More {
		return nil, nil
	}
	a.settled = nil
	return settled, nil
}
