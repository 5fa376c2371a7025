package wire

import (
	"reflect"

	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/monitor/hvc"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

const version = 2

// Message is the body of an envelope.
type Message interface {
	appendTo(dst []byte) []byte
	readFrom(r *codec.Reader)
}

// kinds lists every message. A message's index here is its number on the wire, so only append.
var kinds = []Message{
	&Task{}, &WorkerBeat{}, &ReplicaBeat{}, &LeadBeat{},
	&Feed{}, &CatchUp{}, &Refill{},
	&Claim{}, &Views{}, &Release{}, &GetPages{}, &Pages{},
	&GetKeys{}, &Keys{}, &PutKeys{}, &Stored{},
	&Doomed{}, &Running{},
	&Candidates{}, &Receipt{}, &Findings{}, &Noted{}, &Settle{},
	&Gossip{}, &Heard{}, &Watch{},
	&GetValues{}, &Values{},
}

var kindOf = func() map[reflect.Type]int {
	numbers := map[reflect.Type]int{}
	for number, message := range kinds {
		numbers[reflect.TypeOf(message)] = number
	}
	return numbers
}()

// Envelope is a message with its sender.
type Envelope struct {
	From    node.Address
	Request uint64    // pairs an answer with its question; zero on other messages
	Clock   hvc.Clock // on the traffic of a monitored store
	Message Message
}

// Encode returns the envelope's bytes.
func (e Envelope) Encode() []byte {
	dst := codec.AppendUint(make([]byte, 0, 64), version)
	dst = codec.AppendUint(dst, kindOf[reflect.TypeOf(e.Message)])
	dst = codec.AppendUint(codec.AppendUint(dst, e.From.Role), e.From.ID)
	return e.Message.appendTo(appendClock(codec.AppendUint(dst, e.Request), e.Clock))
}

// Decode reads an envelope, which then aliases data.
func Decode(data []byte) (Envelope, error) {
	r := codec.NewReader(data)
	r.Version("a message", version)
	kind := kinds[r.Below(uint64(len(kinds)))]
	e := Envelope{From: node.Address{Role: node.Role(r.Below(256)), ID: r.Uint()}, Request: r.Uint(), Clock: readClock(r)}
	e.Message = reflect.New(reflect.TypeOf(kind).Elem()).Interface().(Message)
	e.Message.readFrom(r)
	return e, r.End()
}

// Listen hands a node its envelopes. It drops and counts the malformed ones.
func Listen(env node.Env, malformed *uint64, receive func(Envelope)) {
	env.Listen(func(payload []byte) {
		if e, err := Decode(payload); err != nil {
			*malformed++
		} else {
			receive(e)
		}
	})
}
