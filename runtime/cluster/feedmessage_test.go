package cluster

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

func TestALargeSettlementComesInPartsThatFit(t *testing.T) {
	const maxBytes = 4 << 10
	sent := &job.Settled{Number: 7, Vertices: 500, Edges: 900, Rounds: 3, Restarted: true}
	for i := range 300 {
		sent.Values = append(sent.Values, job.Value{Vertex: fmt.Sprint("<zoë \"", i), Text: "1", Encoded: []byte{byte(i)}})
		sent.Outcomes = append(sent.Outcomes, job.ChangeOutcome{Seq: uint64(i + 1), ID: fmt.Sprint(i), AddedEdges: i})
	}
	sent.Values[5].Text = strings.Repeat("x", maxBytes)
	parts := split(sent, maxBytes)
	sent.Values[5] = job.Value{Vertex: sent.Values[5].Vertex, Text: TooLarge}

	var whole, late assembler
	for i, part := range parts {
		data, err := json.Marshal(part)
		if err != nil || len(data) > maxBytes {
			t.Fatalf("part %d has %d bytes: %v", i, len(data), err)
		}
		var want *job.Settled
		if i == len(parts)-1 {
			want = sent
		}
		if got, err := whole.take(data); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("part %d of %d gave %+v, %v", i, len(parts), got, err)
		}
		if i == 0 {
			continue
		}
		if got, err := late.take(data); got != nil || err != nil {
			t.Fatalf("a reader that missed the first part got %+v, %v", got, err)
		}
	}
}
