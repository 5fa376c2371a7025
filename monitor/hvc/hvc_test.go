package hvc

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

// The paper prints this example's ten bits as 10010010001, which is eleven.
// The last 1 is a slip: only entries 0, 3 and 6 are above the default.
func TestPaperCompactExample(t *testing.T) {
	p := NewProcess(0, 10, 20)
	got := p.Advance(100, Clock{0, 0, 71, 95, 0, 0, 100})
	want := Clock{100, 80, 80, 95, 80, 80, 100, 80, 80, 80}
	if !slices.Equal(got, want) {
		t.Fatalf("clock = %v, want %v", got, want)
	}
	encoded := got.Append(nil)
	if !bytes.Equal(encoded, []byte{encodingVersion, 10, 80, 0b10010010, 0b00_000000, 100 - 80, 95 - 80, 100 - 80}) {
		t.Fatalf("encoded as %v", encoded)
	}
}

func TestPaperIntervalCases(t *testing.T) {
	first := Interval{Server: 0, Start: Clock{90, 70}, End: Clock{100, 80}}
	for _, c := range []struct {
		name    string
		start   Clock
		epsilon time.Duration
		ordered bool
	}{
		{"common segment", Clock{75, 79}, 20, false},
		{"epsilon apart", Clock{100, 120}, 20, true},
		{"uncertain", Clock{100, 119}, 20, false},
		{"vector clock, message seen", Clock{100, 81}, Infinite, true},
		{"vector clock, no message", Clock{99, 5000}, Infinite, false},
	} {
		second := Interval{Server: 1, Start: c.start, End: Clock{9000, 9000}}
		if first.Before(second, c.epsilon) != c.ordered || second.Concurrent(first, c.epsilon) == c.ordered {
			t.Errorf("%s: want ordered = %v", c.name, c.ordered)
		}
	}
}

func TestClockNeverRunsBack(t *testing.T) {
	p := NewProcess(1, 3, Infinite)
	p.Advance(50, Clock{40, 0, 30})
	if got := p.Advance(45, Clock{10, 0, 35, 99}); !slices.Equal(got, Clock{40, 51, 35}) {
		t.Fatalf("clock = %v", got)
	}
	if got := Clock(nil).Merge(Clock{1, 5}).Merge(Clock{3}); !slices.Equal(got, Clock{3, 5}) {
		t.Fatalf("merged = %v", got)
	}
}

func TestEncodingRoundTripsAndSurvivesDamage(t *testing.T) {
	for seed := range uint64(5000) {
		r := rand.New(rand.NewPCG(seed, 0))
		c := make(Clock, r.IntN(20))
		for i := range c {
			c[i] = 1e18 + r.Int64N(2)*r.Int64N(1e9)
		}
		data := c.Append(nil)
		got, rest, err := Decode(append(data, 7))
		if err != nil || !slices.Equal(got, c) || len(rest) != 1 {
			t.Fatalf("seed %d: %v came back as %v, %v, %v", seed, c, got, rest, err)
		}
		if _, _, err := Decode(data[:r.IntN(len(data))]); err == nil {
			t.Fatalf("seed %d: accepted a truncated clock", seed)
		}
		data[r.IntN(len(data))] = byte(r.Uint32())
		if got, _, _ := Decode(data); len(got) > 8*len(data) {
			t.Fatalf("seed %d: %d entries from %d bytes", seed, len(got), len(data))
		}
	}
}
