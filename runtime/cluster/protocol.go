package cluster

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

// protocolVersion is that of the JSON which any NATS client may send and read. See docs/changes.md.
const protocolVersion = 1

// changeRequest is what a client sends to sanguine.JOB.change.
type changeRequest struct {
	Version    int             `json:"version"`
	ID         string          `json:"id"`
	Operations []jsonOperation `json:"operations"`
}

type jsonOperation struct {
	Op     string     `json:"op"`
	Vertex vertexName `json:"vertex"`
	Source vertexName `json:"source"`
	Target vertexName `json:"target"`
	Weight *float64   `json:"weight"`
}

// getRequest is what a client sends to sanguine.JOB.get.
type getRequest struct {
	Version  int          `json:"version"`
	Vertices []vertexName `json:"vertices"`
}

// reply answers either request.
type reply struct {
	Version int         `json:"version"`
	ID      string      `json:"id,omitempty"`
	Seq     uint64      `json:"seq,omitempty"`
	Values  []jsonValue `json:"values,omitempty"`
	Error   string      `json:"error,omitempty"`
	Retry   bool        `json:"retry,omitempty"` // the same request may succeed later
}

// vertexName is a JSON string, or a number as it was written.
type vertexName string

func (n *vertexName) UnmarshalJSON(data []byte) error {
	var number json.Number
	if data[0] == '"' || json.Unmarshal(data, &number) != nil {
		return json.Unmarshal(data, (*string)(n))
	}
	*n = vertexName(number)
	return nil
}

// decodeRequest refuses unknown fields, since a misspelt "target" would turn an edge into a vertex.
func decodeRequest[R changeRequest | getRequest](data []byte) (request R, err error) {
	var head struct{ Version int }
	if err := json.Unmarshal(data, &head); err != nil {
		return request, fmt.Errorf("the request is not a JSON object: %w", err)
	}
	if cmp.Or(head.Version, protocolVersion) != protocolVersion {
		return request, fmt.Errorf("the request has version %d, and this server reads version %d", head.Version, protocolVersion)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	return request, decoder.Decode(&request)
}

func decodeChange(data []byte) (job.Change, error) {
	request, err := decodeRequest[changeRequest](data)
	change := job.Change{ID: request.ID}
	if err != nil {
		return change, err
	}
	if len(request.Operations) == 0 {
		return change, errors.New(`the request has no "operations"`)
	}
	for i, sent := range request.Operations {
		operation, err := sent.operation()
		if err != nil {
			return change, fmt.Errorf("operation %d: %w", i+1, err)
		}
		change.Operations = append(change.Operations, operation)
	}
	return change, checkChange(change)
}

func (o jsonOperation) operation() (job.Operation, error) {
	ofVertex := o.Vertex != "" && o.Source == "" && o.Target == ""
	ofEdge := o.Vertex == "" && o.Source != "" && o.Target != ""
	removes := o.Op == "-" || o.Op == "remove"
	switch {
	case !removes && o.Op != "+" && o.Op != "add":
		return job.Operation{}, fmt.Errorf(`"op" is %q, and must be "+" or "-"`, o.Op)
	case !ofVertex && !ofEdge:
		return job.Operation{}, errors.New(`give either "vertex", or "source" and "target"`)
	case ofVertex && o.Weight != nil:
		return job.Operation{}, errors.New("a vertex has no weight")
	}
	operation := job.NewOperation(removes, string(cmp.Or(o.Vertex, o.Source)), string(o.Target))
	if o.Weight != nil && !removes {
		operation.Weight = *o.Weight
		operation.Weighted = true
	}
	return operation, nil
}
