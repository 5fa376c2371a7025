package bus

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// selector picks one of a stream's messages. nats.go's own reads cannot choose who answers.
type selector struct {
	Seq     uint64 `json:"seq,omitempty"`
	LastFor string `json:"last_by_subj,omitempty"`
	NextFor string `json:"next_by_subj,omitempty"`
}

// Last returns the latest message on a subject. The stream's leader answers.
func (s *Stream) Last(ctx context.Context, subject string) (*jetstream.RawStreamMsg, error) {
	return s.askLeader(ctx, selector{LastFor: subject}, 0)
}

// Next returns the first message on a subject, from a sequence number on. The stream's leader answers.
func (s *Stream) Next(ctx context.Context, subject string, from uint64) (*jetstream.RawStreamMsg, error) {
	return s.askLeader(ctx, selector{Seq: from, NextFor: subject}, chunkSize)
}

// at returns the message with a sequence number, which has about so many bytes. A stored
// message never changes, so any copy may give it. Only the leader may say that there is none.
func (s *Stream) at(ctx context.Context, seq uint64, size int) (msg *jetstream.RawStreamMsg, err error) {
	config := s.config.Load()
	if config == nil {
		info, err := s.Info(ctx)
		if err != nil {
			return nil, err
		}
		config = &info.Config
	}
	err = s.bus.window.carry(ctx, size, func() (err error) {
		if config.AllowDirect {
			msg, err = s.askAnyCopy(ctx, seq)
		}
		if !config.AllowDirect || errors.Is(err, jetstream.ErrMsgNotFound) || errors.Is(err, nats.ErrNoResponders) {
			msg, err = s.askLeader(ctx, selector{Seq: seq}, chunkSize)
		}
		return err
	})
	if err != nil {
		s.config.Store(nil) // a stream that has gone is silent here, and Info says why
	}
	return msg, err
}

func (s *Stream) request(ctx context.Context, verb string, which selector, size int) (*nats.Msg, error) {
	question, err := json.Marshal(which)
	if err != nil {
		return nil, err
	}
	return call(ctx, s.bus, transferTimeout(size), func(ctx context.Context) (*nats.Msg, error) {
		return s.bus.conn.RequestWithContext(ctx, s.bus.apiSubject(verb+"."+s.name), question)
	})
}

// askAnyCopy gets a message's bytes as they are, where the leader would send them in JSON.
func (s *Stream) askAnyCopy(ctx context.Context, seq uint64) (*jetstream.RawStreamMsg, error) {
	reply, err := s.request(ctx, "DIRECT.GET", selector{Seq: seq}, chunkSize)
	if err != nil {
		return nil, err
	}
	msg, ok := relayed(reply)
	if !ok || msg.Sequence != seq {
		return nil, jetstream.ErrMsgNotFound
	}
	return msg, nil
}

// relayed reads a stored message that a server has sent on, with its place in the headers.
func relayed(msg *nats.Msg) (_ *jetstream.RawStreamMsg, ok bool) {
	seq, err := strconv.ParseUint(msg.Header.Get(jetstream.SequenceHeader), 10, 64)
	stored, _ := time.Parse(time.RFC3339Nano, msg.Header.Get(jetstream.TimeStampHeaer)) // it is only ever shown
	subject := msg.Header.Get(jetstream.SubjectHeader)
	return &jetstream.RawStreamMsg{Subject: subject, Sequence: seq, Header: msg.Header, Data: msg.Data, Time: stored}, err == nil
}

func (s *Stream) askLeader(ctx context.Context, which selector, size int) (*jetstream.RawStreamMsg, error) {
	reply, err := s.request(ctx, "STREAM.MSG.GET", which, size)
	if err != nil {
		return nil, err
	}
	var answer struct {
		Error   *jetstream.APIError `json:"error"`
		Message struct {
			Subject string    `json:"subject"`
			Seq     uint64    `json:"seq"`
			Header  []byte    `json:"hdrs"`
			Data    []byte    `json:"data"`
			Time    time.Time `json:"time"`
		} `json:"message"`
	}
	if err := json.Unmarshal(reply.Data, &answer); err != nil {
		return nil, fmt.Errorf("JetStream's answer: %w", err)
	}
	if answer.Error != nil {
		return nil, answer.Error
	}
	found := answer.Message
	msg := &jetstream.RawStreamMsg{Subject: found.Subject, Sequence: found.Seq, Data: found.Data, Time: found.Time}
	if len(found.Header) > 0 {
		msg.Header, err = nats.DecodeHeadersMsg(found.Header)
	}
	return msg, err
}
