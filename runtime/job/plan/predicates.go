package plan

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/monitor/predicate"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// watch checks the user's predicates against the graph, and lists the vertices that they name.
func (p *Plan) watch() error {
	spec := p.Spec
	if len(p.Input.Predicates) > 0 && spec.Settings.NoMonitors {
		return errors.New("predicates need the monitors, which are turned off")
	}
	names := map[string]bool{}
	for _, given := range p.Input.Predicates {
		if names[given.Name] {
			return fmt.Errorf("two predicates are named %q", given.Name)
		}
		names[given.Name] = true
		watched, err := p.overVertices(given)
		if err == nil {
			err = watched.Validate()
		}
		if err != nil {
			return err
		}
		spec.Predicates = append(spec.Predicates, watched)
	}
	slices.SortFunc(spec.Watched, func(a, b job.WatchedVertex) int { return cmp.Compare(a.Position, b.Position) })
	spec.Watched = slices.Compact(spec.Watched)
	return nil
}

// overVertices takes every variable for a vertex: in a job, a vertex's name is its key.
func (p *Plan) overVertices(given predicate.Predicate) (predicate.Predicate, error) {
	given.Clauses = slices.Clone(given.Clauses)
	for i := range given.Clauses {
		clause := slices.Clone(given.Clauses[i])
		for j, condition := range clause {
			v, known := p.Input.Graph.Index(condition.Name)
			if !known {
				return given, fmt.Errorf("predicate %q names %q, which is no vertex of the graph, so the job would never write it", given.Name, condition.Name)
			}
			clause[j].Vertex = true
			clause[j].View = ""
			p.Spec.Watched = append(p.Spec.Watched, job.WatchedVertex{Name: condition.Name, Position: p.Layout.Position[v]})
		}
		given.Clauses[i] = clause
	}
	return given, nil
}
