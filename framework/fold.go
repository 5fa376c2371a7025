package framework

import (
	"reflect"

	"github.com/sanguine-graph/sanguine/framework/internal/values"
	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/internal/codec"
)

// totals are a round's contributions, folded to one per aggregator.
type totals struct {
	declared []AnyAggregator
	encoded  []byte
	decoded  []any // by aggregator, a pointer to its total once that has been read
}

func newTotals(declared []AnyAggregator, encoded []byte) totals {
	return totals{declared: declared, encoded: encoded, decoded: make([]any, len(declared))}
}

// Contributions are pairs of an aggregator's index and a value, end to end,
// so the certifier can join them without knowing any type.
func appendContribution(dst []byte, index int, value []byte) []byte {
	return codec.AppendBytes(codec.AppendUint(dst, index), value)
}

// fold is one aggregator at work.
type fold interface {
	addEncoded(value []byte)
	// parts returns few values that total the same as those added; if final, at most one.
	parts(final bool) [][]byte
}

func newFolds(declared []AnyAggregator) []fold {
	folds := make([]fold, len(declared))
	for i, aggregator := range declared {
		folds[i] = aggregator.newFold()
	}
	return folds
}

func appendFolds(dst []byte, folds []fold, final bool) []byte {
	for index, f := range folds {
		for _, part := range f.parts(final) {
			dst = appendContribution(dst, index, part)
		}
	}
	return dst
}

func foldContributions(declared []AnyAggregator, contributions []byte, final bool) ([]byte, error) {
	if len(contributions) == 0 {
		return nil, nil
	}
	folds := newFolds(declared)
	r := codec.NewReader(contributions)
	for r.More() {
		index := r.Below(uint64(len(folds)))
		value := r.Bytes()
		if r.Err() == nil {
			folds[index].addEncoded(value)
		}
	}
	return appendFolds(nil, folds, final), r.End()
}

func (a *Aggregator[T]) newFold() fold { return &typedFold[T]{Aggregator: a} }

type typedFold[T any] struct {
	*Aggregator[T]
	total T
	begun bool
	// sum takes the place of total for floats, whatever their size, so that nothing is rounded before the end.
	sum values.ExactSum
}

var float64Codec, _ = values.For[float64]() // a number always has one

// addCopy spares the caller's slices and maps, which a merge may reuse.
func (f *typedFold[T]) addCopy(value T) {
	if f.toFloat == nil && f.codec.Width() == cells.AnyWidth {
		value = f.codec.Decode(f.codec.Append(nil, value))
	}
	f.add(value)
}

func (f *typedFold[T]) add(value T) {
	switch {
	case f.toFloat != nil:
		f.sum.Add(f.toFloat(value))
	case f.begun:
		f.total = f.merge(f.total, value)
	default:
		f.total = value
		f.begun = true
	}
}

func (f *typedFold[T]) addEncoded(value []byte) {
	if f.toFloat != nil && len(value) == float64Codec.Width() {
		f.sum.Add(float64Codec.Decode(value))
		return
	}
	f.add(f.codec.Decode(value))
}

func (f *typedFold[T]) parts(final bool) (parts [][]byte) {
	switch {
	case f.toFloat != nil && final:
		reflect.ValueOf(&f.total).Elem().SetFloat(f.sum.Total())
	case f.toFloat != nil:
		for _, part := range f.sum.Parts() {
			parts = append(parts, float64Codec.Append(nil, part))
		}
		return parts
	case !f.begun:
		return nil
	}
	return [][]byte{f.codec.Append(nil, f.total)}
}
