package bus

import (
	"context"
	"time"
)

// Appended returns when the journal took a record, by its server's clock.
func (r Reader) Appended(ctx context.Context, seq uint64) (time.Time, error) {
	return Request(ctx, func(ctx context.Context) (time.Time, error) {
		msg, err := r.job.message(ctx, seq)
		if err != nil {
			return time.Time{}, err
		}
		return msg.Time.UTC(), nil
	})
}
