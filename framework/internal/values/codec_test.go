package values

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math"
	"net/netip"
	"reflect"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/sanguine-graph/sanguine/internal/cells"
)

type padded struct {
	Flag  bool
	Large int64
	Small int16
}

type nested struct {
	Name   string
	Pairs  [3]padded
	List   []padded
	Words  [2]string
	Counts map[string][]uint8
}

func codecOf[V any](t *testing.T) *Codec[V] {
	t.Helper()
	c, err := For[V]()
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// roundTrips compares printed values, in which nil and empty are alike, as they are to the codec.
func roundTrips[V any](t *testing.T, width int) {
	c := codecOf[V](t)
	t.Run(reflect.TypeFor[V]().String(), rapid.MakeCheck(func(t *rapid.T) {
		value := rapid.Make[V]().Draw(t, "value")
		data := c.Append([]byte{7}, value)[1:]
		if c.Width() != width || width != cells.AnyWidth && len(data) != width {
			t.Fatalf("got width %d and %d bytes, want %d", c.Width(), len(data), width)
		}
		got := c.Decode(data)
		if plain := c.appendParts(nil, got); !bytes.Equal(plain, data) {
			t.Fatalf("got the bytes %x, and %x without the fast paths", data, plain)
		}
		clear(data)
		if printed(got) != printed(value) {
			t.Fatalf("got %v, want %v", got, value)
		}
	}))
}

func printed(value any) string { return fmt.Sprintf("%+v", value) }

func TestRoundTrips(t *testing.T) {
	roundTrips[int32](t, 4)
	roundTrips[float64](t, 8)
	roundTrips[bool](t, 1)
	roundTrips[padded](t, 11)
	roundTrips[[2]padded](t, 22)
	roundTrips[struct {
		A byte
		B [3]uint16
		C [2]padded
	}](t, 29)
	roundTrips[string](t, cells.AnyWidth)
	roundTrips[[][]int16](t, cells.AnyWidth)
	roundTrips[map[padded]string](t, cells.AnyWidth)
	roundTrips[nested](t, cells.AnyWidth)
}

func TestEqualValuesGiveEqualBytes(t *testing.T) {
	var dirty padded
	for i := range memoryOf(&dirty) {
		memoryOf(&dirty)[i] = 0xff
	}
	dirty.Flag = true
	dirty.Large = 1
	dirty.Small = 2
	if c := codecOf[padded](t); !bytes.Equal(c.Append(nil, dirty), c.Append(nil, padded{true, 1, 2})) {
		t.Error("padding changed the bytes")
	}
	c := codecOf[map[int]int](t)
	rapid.Check(t, func(t *rapid.T) {
		m := rapid.MapOf(rapid.Int(), rapid.Int()).Draw(t, "map")
		if !bytes.Equal(c.Append(nil, m), c.Append(nil, maps.Collect(maps.All(m)))) {
			t.Fatal("a map's order changed the bytes")
		}
	})
}

func TestUnexportedFieldsAndMarshalers(t *testing.T) {
	type private struct {
		at    time.Time
		hosts map[string]netip.Addr
		parts []complex64
	}
	c := codecOf[private](t)
	want := private{time.Unix(1e9, 5).UTC(), map[string]netip.Addr{"self": netip.IPv6Loopback()}, []complex64{1i}}
	if got := c.Decode(c.Append(nil, want)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFixedWidthsDoNotAllocate(t *testing.T) {
	c := codecOf[padded](t)
	data := make([]byte, 11)
	if allocations := testing.AllocsPerRun(10, func() { c.Append(data[:0], c.Decode(data)) }); allocations > 0 {
		t.Errorf("got %v allocations", allocations)
	}
}

type tree struct{ Children []tree }

func refusal[V any]() error {
	_, err := For[V]()
	return err
}

func TestRefusals(t *testing.T) {
	for reason, err := range map[string]error{
		"field Next: *int is of the kind ptr": refusal[struct{ Next *int }](),
		"kind interface":                      refusal[[]any](),
		"kind func":                           refusal[map[int]func()](),
		"kind chan":                           refusal[[1]chan int](),
		"contains itself":                     refusal[tree](),
		"hold nothing":                        refusal[[]struct{}](),
	} {
		if err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("got the error %v, want one with %q", err, reason)
		}
	}
}

type stubborn struct{}

func (stubborn) MarshalBinary() ([]byte, error) { return nil, errors.New("no") }
func (*stubborn) UnmarshalBinary([]byte) error  { return errors.New("no") }

func TestFaultsPanic(t *testing.T) {
	for name, call := range map[string]func(){
		"short":       func() { codecOf[int64](t).Decode([]byte{1}) },
		"long":        func() { codecOf[padded](t).Decode(make([]byte, 12)) },
		"huge count":  func() { codecOf[[]int64](t).Decode([]byte{0xff, 0xff, 0xff, 0x7f}) },
		"marshaler":   func() { codecOf[stubborn](t).Append(nil, stubborn{}) },
		"unmarshaler": func() { codecOf[stubborn](t).Decode([]byte{0}) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("got no panic")
				}
			}()
			call()
		})
	}
}

func TestLayoutsTellTypesApart(t *testing.T) {
	layouts := map[string]bool{
		codecOf[int64](t).Layout(): true, codecOf[float64](t).Layout(): true, codecOf[[]int64](t).Layout(): true,
		codecOf[struct{ A, B int32 }](t).Layout(): true, codecOf[struct{ B, A int32 }](t).Layout(): true,
	}
	if len(layouts) != 5 {
		t.Errorf("five types have the layouts %v", layouts)
	}
}

type celsius struct{ degrees float64 }

func (c celsius) Float() float64 { return c.degrees }

func textOf[V any](value V) string { return string(Text([]V{value}).Append(nil, 0)) }

func TestText(t *testing.T) {
	for want, got := range map[string]string{
		"-3": textOf(int8(-3)), "0.1": textOf(float32(0.1)), "1e-07": textOf(1e-7), "Infinity": textOf(math.Inf(1)),
		"true": textOf(true), "1.5": textOf(celsius{1.5}), "2s": textOf(2 * time.Second), "[1,2]": textOf([]int{1, 2}),
		`{"A":1}`: textOf(struct{ A int }{1}), `{"a":1}`: textOf(struct{ a int }{1}),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
