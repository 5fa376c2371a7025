package bus

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"slices"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// patience outlasts two of JetStream's elections, which take up to 9 s each.
const patience = 30 * time.Second

// Codes of JetStream's errors that nats.go does not name.
const (
	codeNoPeers       jetstream.ErrorCode = 10005
	codeNoResources   jetstream.ErrorCode = 10023
	codeStoreFailed   jetstream.ErrorCode = 10077
	codeStreamOffline jetstream.ErrorCode = 10118
)

var passingErrors = []error{
	context.DeadlineExceeded, os.ErrDeadlineExceeded, nats.ErrTimeout, nats.ErrNoResponders, nats.ErrDisconnected,
	nats.ErrReconnectBufExceeded, jetstream.ErrNoStreamResponse,
	jetstream.ErrDigestMismatch, // a server that lags gives a part of an object
}

// passing reports whether an error may come from an election or a restart.
func passing(err error) bool {
	var api *jetstream.APIError
	var legacy *nats.APIError // from the object store's reader
	if errors.As(err, &legacy) {
		api = &jetstream.APIError{Code: legacy.Code, ErrorCode: jetstream.ErrorCode(legacy.ErrorCode)}
	} else if !errors.As(err, &api) {
		return slices.ContainsFunc(passingErrors, func(kind error) bool { return errors.Is(err, kind) })
	}
	switch api.ErrorCode {
	case codeNoPeers, codeStreamOffline:
		return true
	case codeNoResources, codeStoreFailed, jetstream.JSErrCodeJetStreamNotEnabledForAccount:
		return false
	}
	return api.Code == http.StatusServiceUnavailable
}

// Retry repeats work for as long as an election may be why it fails. The work must be safe to repeat.
func Retry(ctx context.Context, work func() error) error {
	for began, delay := time.Now(), 50*time.Millisecond; ; delay = min(2*delay, time.Second) {
		switch err := work(); {
		case err != nil && ctx.Err() != nil:
			return context.Cause(ctx)
		case !passing(err):
			return err
		case time.Since(began) > patience:
			return fmt.Errorf("JetStream has not served us for %s; is its server up, or most of its cluster? (%w)", patience, err)
		}
		pause(ctx, delay)
	}
}

// Request is Retry for a few quick calls, whose context it bounds.
func Request[T any](ctx context.Context, work func(context.Context) (T, error)) (result T, err error) {
	timeout := 2 * time.Second
	err = Retry(ctx, func() (err error) {
		ctx, cancel := context.WithTimeout(ctx, timeout)
		defer cancel()
		timeout = min(timeout+time.Second, requestTimeout)
		result, err = work(ctx)
		return err
	})
	return result, err
}
