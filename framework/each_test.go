package framework_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
)

func TestEachVertexVisitsAllAndReportsTheFirstFailure(t *testing.T) {
	r := &framework.Result[int]{Values: make([]int, 5000)}
	err := r.EachVertex(func(v int) error {
		r.Values[v]++
		return nil
	})
	if err != nil || slices.Min(r.Values) != 1 || slices.Max(r.Values) != 1 {
		t.Errorf("got the error %v and from %d to %d visits, want one to each vertex", err, slices.Min(r.Values), slices.Max(r.Values))
	}
	err = r.EachVertex(func(v int) error {
		if v >= 2000 {
			panic(fmt.Sprint("at ", v))
		}
		return nil
	})
	if err == nil || !strings.Contains(err.Error(), "at 2000") {
		t.Errorf("got the error %v, want the panic at 2000", err)
	}
}
