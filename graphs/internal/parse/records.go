package parse

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// records reads objects that follow one another, as in JSON Lines, or an array
// of them, as pandas writes a table.
func (s *jsonScanner) records(visit func([]attribute) error) error {
	var record []attribute
	read := func() {
		line := s.line()
		record = s.record(record[:0])
		if s.err == nil {
			s.check(line, visit(record))
		}
	}
	for s.skipSpace() != endOfText {
		if s.peek() == '[' {
			s.array(read)
		} else {
			read()
		}
	}
	return s.err
}

func keysOf(record []attribute) []string {
	keys := make([]string, len(record))
	for i, a := range record {
		keys[i] = a.name
	}
	return keys
}

// endKeys are the keys under which records have the ends of an edge.
type endKeys [2]string

// take removes the two ends from a record. The keys are found anew when one is absent.
func (k *endKeys) take(record []attribute, o Options) (ends [2]attribute, rest []attribute, err error) {
	if k[0] == "" || indexOf(record, k[0]) < 0 || indexOf(record, k[1]) < 0 {
		if err := k.find(keysOf(record), o); err != nil {
			return ends, nil, err
		}
	}
	ends = [2]attribute{record[indexOf(record, k[0])], record[indexOf(record, k[1])]}
	return ends, slices.DeleteFunc(record, func(a attribute) bool { return a.name == k[0] || a.name == k[1] }), nil
}

func (k *endKeys) find(keys []string, o Options) error {
	columns := edgeColumns(o, keys)
	source := columns[sourceColumn].Find(keys)
	target := columns[targetColumn].Find(keys)
	switch {
	case source >= 0 && target >= 0 && source != target:
		*k = endKeys{keys[source], keys[target]}
		return nil
	case k[0] == "" && o.Source+o.Target == "" && isVertexTable(keys):
		return errors.New(vertexTableAlone)
	}
	wanted := fmt.Sprintf("the link needs a %q and a %q", cmp.Or(k[0], o.Source, "source"), cmp.Or(k[1], o.Target, "target"))
	if k[0] != "" {
		return errors.New(wanted)
	}
	return fmt.Errorf("%s, and has %.200q; --source and --target pick keys", wanted, strings.Join(keys, ", "))
}

// edgeRecords reads JSON Lines, or an array, with an edge in each object.
func (p *parser) edgeRecords() error {
	s := &jsonScanner{scanner: scanner{file: p.file}}
	var keys endKeys
	return s.records(func(record []attribute) error {
		ends, record, err := keys.take(record, p.options)
		if err != nil {
			return err
		}
		if ends[0].text == "" || ends[1].text == "" {
			return fmt.Errorf("the link's %q or %q is empty", keys[0], keys[1])
		}
		if p.Edges.Len() == 0 {
			p.settleSideNames(keys[0], keys[1])
		}
		var kind attribute
		if at := indexOf(record, "type"); at >= 0 && !strings.EqualFold(p.options.Weight, "type") {
			kind = record[at]
			record = slices.Delete(record, at, at+1)
		}
		weight, err := p.takeEdgeAttributes(record, valueWeight)
		if err != nil {
			return err
		}
		from := p.end(0, ends[0].asName(s))
		to := p.end(1, ends[1].asName(s))
		p.typedEdge(from, to, weight, kind)
		return p.limitPassed()
	})
}
