package framework

import (
	"sync"

	"github.com/sanguine-graph/sanguine/framework/internal/values"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

func (t *typedProgram[V]) Text(value []byte) []byte {
	return values.Text([]V{t.codec.Decode(value)}).Append([]byte{}, 0)
}

// Formatter gives a program's Format the job as it stands. Format is written for final
// values, so a value that it cannot take yet, such as "no partner", is written plainly.
func (t *typedProgram[V]) Formatter(outcome func() (*program.Outcome, error)) func(value []byte) string {
	formatter, formats := t.program.(Formatter[V])
	soFar := sync.OnceValues(func() (*Result[V], error) {
		state, err := outcome()
		if err != nil {
			return nil, err
		}
		return t.resultOf(state), nil
	})
	return func(value []byte) string {
		text := string(t.Text(value))
		if !formats {
			return text
		}
		result, err := soFar()
		if err != nil {
			panic(program.Misuse(err.Error()))
		}
		_ = program.Guard(func() error { // the plain text stays
			text = formatter.Format(result, t.codec.Decode(value))
			return nil
		})
		return text
	}
}
