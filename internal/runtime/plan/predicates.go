package plan

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/runtime/job"
)

// watch checks the user's predicates against the graph, and lists the vertices that they name.
func (p *Plan) watch() error {
	spec := p.Spec
	if spec.Predicates = p.Input.Predicates; len(spec.Predicates) > 0 && spec.Settings.NoMonitors {
		return errors.New("predicates need the monitors, which are turned off")
	}
	names := map[string]bool{}
	for _, predicate := range spec.Predicates {
		if err := predicate.Validate(); err != nil {
			return err
		}
		if names[predicate.Name] {
			return fmt.Errorf("two predicates are named %q", predicate.Name)
		}
		names[predicate.Name] = true
		for _, condition := range slices.Concat(predicate.Clauses...) {
			v, known := p.Input.Graph.Index(condition.Name)
			if !condition.Vertex {
				return fmt.Errorf("predicate %q names the key %q, but a job writes only vertices: name one as <vertex>%[2]s</vertex>",
					predicate.Name, condition.Name)
			} else if !known {
				return fmt.Errorf("predicate %q names the vertex %q, which the graph does not have", predicate.Name, condition.Name)
			}
			spec.Watched = append(spec.Watched, job.WatchedVertex{Name: condition.Name, Position: p.Layout.Position[v]})
		}
	}
	slices.SortFunc(spec.Watched, func(a, b job.WatchedVertex) int { return cmp.Compare(a.Position, b.Position) })
	spec.Watched = slices.Compact(spec.Watched)
	return nil
}
