package values

import (
	"encoding/json"
	"math"
	"math/big"
	"net/netip"
	"reflect"
	"strings"
	"testing"
	"time"
)

var noon = time.Date(2020, 1, 2, 12, 0, 0, 0, time.UTC)

type visit struct {
	time.Time
	Count int
}

type (
	wrappedVisit  struct{ visit }
	renamedVisit  visit
	wrappedTime   struct{ time.Time }
	tagged[T any] struct {
		netip.Addr
		tag T
	}
)

// cached has marshalers of its own, which leave a field out on purpose.
type cached[T any] struct {
	time.Time
	cache *T
}

func (c cached[T]) MarshalBinary() ([]byte, error) { return c.Time.MarshalBinary() }

func (c *cached[T]) UnmarshalBinary(data []byte) error {
	c.cache = nil
	return c.Time.UnmarshalBinary(data)
}

func keeps[V any](t *testing.T, want V, wasLossy bool) {
	t.Helper()
	c := codecOf[V](t)
	if got := c.Decode(c.Append(nil, want)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %#v, want %#v", got, want)
	}
	if changed := Lossy[V]().Layout() != c.Layout(); changed != wasLossy {
		t.Errorf("%T: the layout %s was %s", want, c.Layout(), Lossy[V]().Layout())
	}
}

func TestFieldsBesideAnEmbeddedMarshalerAreKept(t *testing.T) {
	v := visit{noon, 7}
	keeps(t, v, true)
	keeps(t, wrappedVisit{v}, true)
	keeps(t, renamedVisit(v), true)
	keeps(t, map[string][]visit{"a": {v}}, true)
	keeps(t, tagged[string]{netip.IPv6Loopback(), "self"}, true)
	keeps(t, struct {
		time.Time
		N int
	}{noon, 1}, true)

	keeps(t, noon, false)
	keeps(t, wrappedTime{noon}, false)
	keeps(t, cached[int]{Time: noon}, false)

	err := refusal[struct {
		time.Time
		Next *int
	}]()
	if err == nil || !strings.Contains(err.Error(), "field Next") {
		t.Errorf("a field that cannot be stored gave %v", err)
	}
}

type ring struct{ next *ring }

func TestCompositeValuesAreWrittenAsJSON(t *testing.T) {
	type path struct {
		Length  float64 `json:"length"`
		Via     []int   `json:"via,omitempty"`
		Skipped int     `json:"-"`
		scratch int
	}
	type pair struct{ a, b int }
	loop := ring{}
	loop.next = &loop
	for _, c := range [][2]string{
		{`{"length":2,"via":[1]}`, textOf(path{2, []int{1}, 3, 4})},
		{`{"length":"Infinity"}`, textOf(path{Length: math.Inf(1)})},
		{`[0.1,"NaN","-Infinity"]`, textOf([]float32{0.1, float32(math.NaN()), float32(math.Inf(-1))})},
		{`[{"a":1,"b":2}]`, textOf([]pair{{1, 2}})},
		{`{"{\"a\":1,\"b\":2}":true}`, textOf(map[pair]bool{{1, 2}: true})},
		{`{"0.5":[1,2]}`, textOf(map[float64]complex128{0.5: 1 + 2i})},
		{`{"Time":"2020-01-02T12:00:00Z","Count":7}`, textOf(visit{noon, 7})},
		{`[{"Time":"2020-01-02T12:00:00Z","Count":7}]`, textOf([]wrappedVisit{{visit{noon, 7}}})},
		{`{"Addr":"::1","tag":3}`, textOf(tagged[int]{netip.IPv6Loopback(), 3})},
		{`{"at":"2020-01-02T12:00:00Z","raw":"AQ=="}`, textOf(struct {
			at  time.Time
			raw []byte
		}{noon, []byte{1}})},
		{`[5]`, textOf([1]big.Int{*big.NewInt(5)})},
		{`{"next":{"next":null}}`, textOf(loop)},
	} {
		if want, got := c[0], c[1]; got != want || !json.Valid([]byte(got)) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if got := textOf(wrappedTime{noon}); got != noon.String() {
		t.Errorf("a time alone is written as %s", got)
	}
}
