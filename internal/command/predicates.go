package command

import (
	public "github.com/sanguine-graph/sanguine/framework/predicate"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

// loadPredicates reads the file of --predicates. An empty path gives none.
func (t *tool) loadPredicates(path string) ([]predicate.Predicate, error) {
	if path == "" {
		return nil, nil
	}
	loaded, err := public.Load(path)
	if err != nil {
		return nil, usage(err)
	}
	predicates := make([]predicate.Predicate, len(loaded))
	for i, p := range loaded {
		predicates[i] = predicate.Predicate(p)
	}
	t.log.Debug().Int("predicates", len(predicates)).Str("file", path).Msg("read")
	return predicates, nil
}
