package bus

import (
	"context"
	"fmt"
	"time"
)

// Appended returns when the journal took a record, by its server's clock.
func (r Reader) Appended(ctx context.Context, seq uint64) (time.Time, error) {
	return Request(ctx, func(ctx context.Context) (time.Time, error) {
		stream, err := r.job.journal(ctx)
		if err != nil {
			return time.Time{}, fmt.Errorf("the journal: %w", err)
		}
		msg, err := stream.GetMsg(ctx, seq)
		if err != nil {
			return time.Time{}, fmt.Errorf("journal record %d: %w", seq, err)
		}
		return msg.Time.UTC(), nil
	})
}
