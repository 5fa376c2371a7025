package wire

import (
	"bytes"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/monitor/certifier"
	"github.com/sanguine-graph/sanguine/monitor/hvc"
	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

// filler sets every field of a message. Its numbers rise, so that lists come out sorted.
type filler struct{ last int64 }

func (f *filler) fill(v reflect.Value) {
	f.last++
	switch p := v.Addr().Interface().(type) {
	case **cells.Delta:
		draft := cells.NewDraft(cells.NewView(cells.FormatsFor(1, cells.AnyWidth)))
		draft.Grow(cells.Values, 2)
		draft.Grow(cells.EdgeData, 1)
		draft.Set(1, []byte{7})
		draft.Set(cells.EdgeData.At(0), []byte{8, 9})
		*p = draft.Publish(uint64(f.last)).Since(0)
		return
	case **certifier.Unsettled:
		*p = &certifier.Unsettled{Notes: []byte{6}, Vertices: 3}
		(*p).Before.Add(2, []byte{7}, 0)
		return
	case *[]Finding:
		*p = make([]Finding, 2)
		f.fill(reflect.ValueOf(&(*p)[0].Violation).Elem())
		f.fill(reflect.ValueOf(&(*p)[1].Unknown).Elem())
		return
	}
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		f.fill(v.Elem())
	case reflect.Struct:
		for i := range v.NumField() {
			f.fill(v.Field(i))
		}
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 2, 2))
		fallthrough
	case reflect.Array:
		for i := range v.Len() {
			f.fill(v.Index(i))
		}
	case reflect.String:
		v.SetString("text")
	case reflect.Bool:
		v.SetBool(true)
	case reflect.Uint8:
		v.SetUint(uint64(f.last % 64))
	case reflect.Int, reflect.Int64:
		v.SetInt(f.last)
	default:
		v.SetUint(uint64(f.last))
	}
}

func samples() (envelopes []Envelope) {
	for _, kind := range kinds {
		message := reflect.New(reflect.TypeOf(kind).Elem())
		new(filler).fill(message.Elem())
		envelopes = append(envelopes, Envelope{
			From: node.Address{Role: node.Worker, ID: 1 << 40}, Request: 9, Clock: hvc.Clock{80, 100, 80}, Message: message.Interface().(Message),
		})
	}
	return envelopes
}

func TestEveryFieldOfEveryMessageTravels(t *testing.T) {
	for _, sent := range samples() {
		data := sent.Encode()
		if got, err := Decode(data); err != nil || !reflect.DeepEqual(got, sent) {
			t.Errorf("sent %T %+v, got %+v: %v", sent.Message, sent.Message, got.Message, err)
		}
		for size := range data {
			if _, err := Decode(data[:size]); err == nil {
				t.Errorf("%T was accepted with %d of its %d bytes", sent.Message, size, len(data))
			}
		}
	}
}

func TestDamagedMessagesAreRefusedOrSound(t *testing.T) {
	const seed = 1
	random := rand.New(rand.NewPCG(seed, 0))
	for _, sent := range samples() {
		refused := 0
		whole := sent.Encode()
		for range 3000 {
			data := slices.Clone(whole)
			for range 1 + random.IntN(3) {
				switch at := random.IntN(len(data)); random.IntN(3) {
				case 0:
					data[at] = byte(random.Uint32())
				case 1:
					data = slices.Delete(data, at, at+1)
				default:
					data = slices.Insert(data, at, bytes.Repeat([]byte{0xff}, 1+random.IntN(10))...)
				}
			}
			got, err := Decode(data)
			if err != nil {
				refused++
			} else if again, err := Decode(got.Encode()); err != nil || !bytes.Equal(again.Encode(), got.Encode()) {
				t.Fatalf("seed %d: %x gives %T %+v, which does not travel: %v", seed, data, got.Message, got.Message, err)
			}
		}
		if refused == 0 {
			t.Errorf("seed %d: no damaged %T was refused", seed, sent.Message)
		}
	}
}
