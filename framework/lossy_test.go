package framework_test

import (
	"strings"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

type crossing struct {
	time.Time
	Count int
}

var crossings = framework.NewEdgeData[crossing]()

type countsCrossings struct{ idle }

func (countsCrossings) Traits() framework.Traits { return framework.Traits{EdgeData: crossings} }

// A job whose vertex values lost fields is among the fixtures of test/release.
func TestAKeptJobWhoseEdgeDataLostFieldsSaysSo(t *testing.T) {
	earlierOf := func(p framework.Program[int]) []program.App {
		return program.Handle(framework.NewApp("roads", "", p)).App().Info().Earlier
	}
	if earlier := earlierOf(idle{}); len(earlier) > 0 {
		t.Errorf("a program that lost nothing has %d earlier versions", len(earlier))
	}
	earlier := earlierOf(countsCrossings{})
	if len(earlier) != 1 {
		t.Fatalf("got %d earlier versions, want 1", len(earlier))
	}
	if _, err := earlier[0].Configure(nil); err == nil || !strings.Contains(err.Error(), "other fields are lost") {
		t.Errorf("got %v", err)
	}
}
