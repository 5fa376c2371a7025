package framework

import (
	"math"
	"reflect"

	"github.com/sanguine-graph/sanguine/framework/internal/values"
	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// Aggregator totals what the committed updates of a round add to it. It starts afresh
// each round. Keep it in a package variable, and list it in [Traits].
type Aggregator[T any] struct {
	empty   T
	merge   func(a, b T) T
	toFloat func(T) float64 // in a sum of floats
	codec   *values.Codec[T]
	err     error
}

// AnyAggregator is an [Aggregator] of any type.
type AnyAggregator interface {
	aggregatorLayout() (string, error)
	newFold() fold
}

// AnyScope is a [Scope] of any type.
type AnyScope interface{ update() *running }

// Totals is where an aggregator's total can be read: a [Scope], for the round before its own;
// a [Round]; or a [Quiet] or a [Result], for the last round.
type Totals interface{ roundTotals() *totals }

// Number is a type that Sum, Min and Max can total.
type Number interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~float32 | ~float64
}

// NewAggregator returns an aggregator of your own. Its total is empty when nothing
// was added. merge must be associative and commutative, and may reuse its arguments.
func NewAggregator[T any](empty T, merge func(a, b T) T) *Aggregator[T] {
	codec, err := values.For[T]()
	return &Aggregator[T]{empty: empty, merge: merge, codec: codec, err: err}
}

// Sum returns an aggregator that adds. It rounds a sum of floats only once, so the order of updates cannot change it.
func Sum[T Number]() *Aggregator[T] {
	a := NewAggregator(0, func(a, b T) T { return a + b })
	if reflect.ValueOf(a.empty).CanFloat() {
		a.toFloat = func(x T) float64 { return float64(x) }
	}
	return a
}

// Min returns an aggregator that keeps the least. When empty it is T's greatest value, or infinity.
func Min[T Number]() *Aggregator[T] {
	_, greatest := bounds[T]()
	return NewAggregator(greatest, func(a, b T) T { return min(a, b) })
}

// Max returns an aggregator that keeps the greatest. When empty it is T's least value, or minus infinity.
func Max[T Number]() *Aggregator[T] {
	least, _ := bounds[T]()
	return NewAggregator(least, func(a, b T) T { return max(a, b) })
}

func bounds[T Number]() (least, greatest T) {
	switch zero := reflect.ValueOf(least); {
	case zero.CanFloat():
		return T(math.Inf(-1)), T(math.Inf(1))
	case zero.CanInt():
		greatest = T(uint64(1)<<(zero.Type().Bits()-1) - 1)
		return -greatest - 1, greatest
	}
	return 0, least - 1
}

// Add contributes to this round's total, if the update commits.
func (a *Aggregator[T]) Add(v AnyScope, value T) {
	run := v.update()
	index := a.indexIn(run.traits.Aggregators)
	if run.folds != nil { // the task commits whole, so only its total counts
		run.folds[index].(*typedFold[T]).addCopy(value)
		return
	}
	run.scratch = a.codec.Append(run.scratch[:0], value)
	run.Out.Contributions = appendContribution(run.Out.Contributions, index, run.scratch)
}

// Total returns a finished round's total. Updates share a total that holds a slice or a map, and must not change it.
func (a *Aggregator[T]) Total(of Totals) T {
	t := of.roundTotals()
	index := a.indexIn(t.declared)
	if t.decoded[index] == nil {
		t.decoded[index] = new(a.decode(t.encoded, index))
	}
	return *t.decoded[index].(*T)
}

func (a *Aggregator[T]) decode(encoded []byte, index int) T {
	for r := codec.NewReader(encoded); r.More(); {
		if at, value := r.Size(), r.Bytes(); at == index {
			return a.codec.Decode(value)
		}
	}
	return a.empty
}

func (a *Aggregator[T]) indexIn(declared []AnyAggregator) int {
	for index, other := range declared {
		if same, ok := other.(*Aggregator[T]); ok && same == a {
			return index
		}
	}
	panic(program.Misuse("it used an aggregator that its Traits do not list"))
}

func (a *Aggregator[T]) aggregatorLayout() (string, error) {
	if a.err != nil {
		return "", a.err
	}
	return a.codec.Layout(), nil
}
