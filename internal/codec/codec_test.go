package codec_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

func TestRoundTripAndEveryTruncation(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		unsigned, signed, text := rapid.Uint64().Draw(t, "unsigned"), rapid.Int64().Draw(t, "signed"), rapid.String().Draw(t, "text")
		numbers, floats := rapid.SliceOf(rapid.Uint32()).Draw(t, "numbers"), rapid.SliceOf(rapid.Float64()).Draw(t, "floats")
		data := codec.AppendBytes(codec.AppendInt(codec.AppendUint(nil, unsigned), signed), text)
		data = codec.AppendArray(codec.AppendArray(codec.AppendDeltas(data, numbers), numbers), floats)
		read := func(data []byte) (equal bool, err error) {
			r := codec.NewReader(data)
			matches := []bool{
				r.Uint() == unsigned, r.Int() == signed, r.Text() == text,
				slices.Equal(r.Deltas(), numbers), slices.Equal(codec.Array[uint32](r), numbers), slices.Equal(codec.Array[float64](r), floats),
			}
			return !slices.Contains(matches, false), r.End()
		}
		if equal, err := read(data); !equal || err != nil {
			t.Fatalf("equal: %t, error: %v", equal, err)
		}
		for cut := range data {
			if _, err := read(data[:cut]); err == nil {
				t.Fatalf("the first %d of %d bytes were accepted", cut, len(data))
			}
		}
		if _, err := read(append(data, 0)); err == nil {
			t.Fatal("a byte too many was accepted")
		}
	})
}

func TestCountCannotPassTheInput(t *testing.T) {
	r := codec.NewReader(codec.AppendUint(nil, uint64(math.MaxUint64)))
	if words := codec.Array[uint32](r); len(words) != 0 || r.End() == nil {
		t.Fatalf("%d words, error %v", len(words), r.End())
	}
}

func TestOtherVersionIsNamed(t *testing.T) {
	r := codec.NewReader([]byte{9})
	if r.Version("the thing", 1); r.End() == nil || !strings.Contains(r.End().Error(), "the thing has format version 9") {
		t.Fatal(r.End())
	}
}
