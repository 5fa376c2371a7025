package bus

import (
	"fmt"

	"github.com/nats-io/nats.go/jetstream"
)

// limitsByCode names the setting behind each of JetStream's refusals, which its own text does not.
var limitsByCode = map[jetstream.ErrorCode]string{
	10002: "the account's max_file",
	10023: "the server's max_file_store",
	10027: "the account's max_streams",
	10047: "the account's max_file, or the server's max_file_store,",
	10122: "the account's store_max_stream_bytes",
}

// nameLimit returns any other error as it is.
func nameLimit(err error) error {
	if limit, found := limitsByCode[codeOf(err)]; found {
		return fmt.Errorf("%s is too low: %w", limit, err)
	}
	return err
}
