package framework

import (
	"reflect"
	"unsafe"

	"github.com/sanguine-graph/sanguine/framework/internal/values"
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/internal/exactsum"
)

// totals are a round's contributions, folded to one per aggregator.
type totals struct {
	declared []AnyAggregator
	encoded  []byte
	decoded  []any // nil, or from decodedTotals
}

// decodedTotals spares the updates of a task from each decoding a total, which may be large.
type decodedTotals struct {
	from   []byte
	values []any // by aggregator, a pointer to its total or nil
}

func (d *decodedTotals) of(encoded []byte, aggregators int) []any {
	if d.values == nil || unsafe.SliceData(d.from) != unsafe.SliceData(encoded) {
		d.from, d.values = encoded, make([]any, aggregators)
	}
	return d.values
}

// Contributions are pairs of an aggregator's index and a value, end to end,
// so the monitor can join them without knowing any type.
func appendContribution(dst []byte, index int, value []byte) []byte {
	return codec.AppendBytes(codec.AppendUint(dst, index), value)
}

// fold is one aggregator at work.
type fold interface {
	add(value []byte)
	// parts returns few values that total the same as those added; if final, at most one.
	parts(final bool) [][]byte
}

func foldContributions(declared []AnyAggregator, contributions []byte, final bool) (folded []byte, err error) {
	if len(contributions) == 0 {
		return nil, nil
	}
	folds := make([]fold, len(declared))
	for i, aggregator := range declared {
		folds[i] = aggregator.newFold()
	}
	r := codec.NewReader(contributions)
	for r.More() {
		if index, value := r.Below(uint64(len(folds))), r.Bytes(); r.Err() == nil {
			folds[index].add(value)
		}
	}
	for index, f := range folds {
		for _, part := range f.parts(final) {
			folded = appendContribution(folded, index, part)
		}
	}
	return folded, r.End()
}

func (a *Aggregator[T]) newFold() fold {
	if a.exact {
		return &floatSum[T]{codec: a.codec}
	}
	return &mergeFold[T]{Aggregator: a}
}

type mergeFold[T any] struct {
	*Aggregator[T]
	total T
	begun bool
}

func (f *mergeFold[T]) add(value []byte) {
	if f.begun {
		f.total = f.merge(f.total, f.codec.Decode(value))
	} else {
		f.total, f.begun = f.codec.Decode(value), true
	}
}

func (f *mergeFold[T]) parts(bool) [][]byte {
	if !f.begun {
		return nil
	}
	return [][]byte{f.codec.Append(nil, f.total)}
}

// floatSum keeps its parts as float64, whatever T is, so that nothing is rounded before the end.
type floatSum[T any] struct {
	codec *values.Codec[T]
	sum   exactsum.Sum
}

var float64Codec, _ = values.For[float64]() // a number always has one

func (f *floatSum[T]) add(value []byte) {
	if len(value) == float64Codec.Width() {
		f.sum.Add(float64Codec.Decode(value))
	} else {
		f.sum.Add(reflect.ValueOf(f.codec.Decode(value)).Float())
	}
}

func (f *floatSum[T]) parts(final bool) (parts [][]byte) {
	if final {
		var total T
		reflect.ValueOf(&total).Elem().SetFloat(f.sum.Total())
		return [][]byte{f.codec.Append(nil, total)}
	}
	for _, part := range f.sum.Parts() {
		parts = append(parts, float64Codec.Append(nil, part))
	}
	return parts
}
