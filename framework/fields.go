package framework

import (
	"encoding/base64"
	"fmt"
	"reflect"

	"github.com/dustin/go-humanize"

	"github.com/sanguine-graph/sanguine/framework/internal/values"
)

// fieldsToSend returns a parameter that carries p's other fields to a fleet, as it does those that
// Load sets. An embedded engine runs p itself, and the same job must not give two results.
func fieldsToSend[V any](c *Client, p Program[V]) (map[string]string, error) {
	if c.embedded != nil {
		return nil, nil
	}
	if _, err := bind(p); err != nil {
		return nil, err
	}
	fields, err := values.FieldsOf(p).ChangesFrom(values.FieldsOf(zeroOf(p)))
	switch {
	case err != nil:
		return nil, fmt.Errorf("a field of %T cannot reach a fleet, so leave it to the workers' app: %w", p, err)
	case len(fields) > mostLoadedBytes:
		return nil, fmt.Errorf("%T has %s of fields, and a job holds at most %s; put what each vertex needs in the graph or in WithInput",
			p, humanize.IBytes(uint64(len(fields))), humanize.IBytes(mostLoadedBytes))
	case len(fields) == 0:
		return nil, nil
	}
	return map[string]string{loadedFieldsParam: base64.StdEncoding.EncodeToString(fields)}, nil
}

// zeroOf returns the zero value of p's type, or a pointer to one if p is a pointer.
func zeroOf[V any](p Program[V]) Program[V] {
	kind := reflect.TypeOf(p)
	if kind.Kind() == reflect.Pointer {
		return reflect.New(kind.Elem()).Interface().(Program[V])
	}
	return reflect.Zero(kind).Interface().(Program[V])
}
