package framework

import "github.com/sanguine-graph/sanguine/framework/internal/values"

func (t *typedProgram[V]) Text(value []byte) []byte {
	return values.Text([]V{t.codec.Decode(value)}).Append([]byte{}, 0)
}
