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

const (
	// patience outlasts two of JetStream's elections, which take up to 9 s each.
	patience        = 30 * time.Second
	firstRetryDelay = 50 * time.Millisecond
	lastRetryDelay  = time.Second
	// firstTimeout is short, since a request that is sent during an election is never answered.
	firstTimeout = 2 * time.Second
)

// Codes of JetStream's errors that nats.go does not name.
const (
	codeNoPeers          jetstream.ErrorCode = 10005
	codeNoResources      jetstream.ErrorCode = 10023
	codeNotClustered     jetstream.ErrorCode = 10074
	codeStoreFailed      jetstream.ErrorCode = 10077
	codeMaxBytesRequired jetstream.ErrorCode = 10113
	codeStreamOffline    jetstream.ErrorCode = 10118
)

var passingErrors = []error{
	context.DeadlineExceeded, os.ErrDeadlineExceeded, nats.ErrTimeout, nats.ErrNoResponders, nats.ErrDisconnected,
	nats.ErrReconnectBufExceeded, jetstream.ErrNoStreamResponse, ErrNoQuorum, errInDoubt, errReplaced,
}

// codeOf returns the code of an error of JetStream's, and zero for any other.
func codeOf(err error) jetstream.ErrorCode {
	var api *jetstream.APIError
	if errors.As(err, &api) {
		return api.ErrorCode
	}
	return 0
}

// passing reports whether an error may come from an election or a restart.
func passing(err error) bool {
	var api *jetstream.APIError
	if !errors.As(err, &api) {
		return slices.ContainsFunc(passingErrors, func(kind error) bool { return errors.Is(err, kind) })
	}
	switch api.ErrorCode {
	case codeNoPeers, codeStreamOffline:
		return true
	case codeNoResources, codeStoreFailed, jetstream.JSErrCodeJetStreamNotEnabledForAccount:
		return false
	}
	return api.Code == http.StatusServiceUnavailable || api.Code == http.StatusTooManyRequests
}

// Retry repeats work for as long as an election may be why it fails. The work must be safe to repeat.
func Retry(ctx context.Context, work func() error) error {
	err := work()
	firstFailure := time.Now()
	for delay := firstRetryDelay; ; delay = min(2*delay, lastRetryDelay) {
		switch {
		case err != nil && ctx.Err() != nil:
			return context.Cause(ctx)
		case !passing(err):
			return err
		case time.Since(firstFailure) > patience:
			return fmt.Errorf("JetStream has not served us for %s; is its server up, or most of its cluster? (%w)", patience, err)
		}
		pause(ctx, delay)
		err = work()
	}
}

func retried[T any](ctx context.Context, work func() (T, error)) (result T, err error) {
	err = Retry(ctx, func() (err error) {
		result, err = work()
		return err
	})
	return result, err
}

// Request is Retry for a few quick calls, whose context it bounds.
func Request[T any](ctx context.Context, work func(context.Context) (T, error)) (T, error) {
	timeout := firstTimeout
	return retried(ctx, func() (T, error) {
		ctx, cancel := context.WithTimeout(ctx, timeout)
		defer cancel()
		timeout += time.Second
		return work(ctx)
	})
}
