package detect

import (
	"slices"

	"github.com/sanguine-graph/sanguine/internal/codec"
	"github.com/sanguine-graph/sanguine/internal/hashing"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

// variable caches the value of one that some predicate names.
type variable struct {
	value Value
	held  bool // false while the variable lives only on other replicas
	terms []*term
}

// term is a group of conditions that this replica judges on its own.
type term struct {
	description // without values
	key         uint64
	shard       int
	index       int
	conditions  predicate.Clause
	variables   []*variable // one per condition
	open        bool
}

// Lookup returns a replica's present value of a variable and that value's
// origin. Held is false if the variable belongs to other replicas. One that
// belongs here but was never written is held, with empty text.
type Lookup func(predicate.Variable) (text string, origin uint64, held bool)

// Register starts watching p, in place of any predicate of that name. Call it
// on every replica. A nil lookup stands for an empty replica that holds all keys.
func (d *Detector) Register(now int64, p predicate.Predicate, lookup Lookup) error {
	if err := p.Validate(); err != nil {
		return err
	}
	// Keys follow the definition, so that a new one never meets the old one's candidates.
	fingerprint := fingerprintOf(p)
	shard := ShardOf(p.Name, d.config.Shards)
	if old := d.predicates.items[p.Name]; old != nil && old[0].key == clauseKey(fingerprint, 0) {
		return nil
	}
	d.Remove(now, p.Name)
	how := linear
	if p.Kind == predicate.Semilinear {
		how = semilinear
	}
	var all []*term
	for i, clause := range p.Clauses {
		terms := clause.Terms()
		for j, conditions := range terms {
			t := &term{
				description: description{name: p.Name, clause: i, method: how, terms: len(terms), views: max(1, p.Views)},
				key:         clauseKey(fingerprint, i), shard: shard, index: j, conditions: conditions,
			}
			for _, condition := range conditions {
				c := d.variable(condition.Variable, lookup)
				c.terms = append(c.terms, t)
				t.variables = append(t.variables, c)
			}
			d.evaluate(t)
			all = append(all, t)
		}
	}
	d.predicates.put(p.Name, all)
	return nil
}

func fingerprintOf(p predicate.Predicate) uint64 {
	const usualSize = 256 // so that most are made on the stack
	data := codec.AppendBytes(make([]byte, 0, usualSize), p.Name)
	data = codec.AppendBytes(data, p.Kind)
	data = codec.AppendUint(data, p.Views)
	for _, clause := range p.Clauses {
		data = appendNumbers(data, uint64(len(clause)))
		for _, c := range clause {
			for _, text := range []string{c.Name, string(c.Op), c.Value, c.View} {
				data = codec.AppendBytes(data, text)
			}
			data = codec.AppendBool(data, c.Vertex)
		}
	}
	return hash(data)
}

func clauseKey(fingerprint uint64, clause int) uint64 {
	return max(1, hashing.Mix(fingerprint)+uint64(clause))
}

// Remove stops watching the registered predicate with this name, if any.
func (d *Detector) Remove(now int64, name string) {
	d.process.Advance(now, nil)
	for _, t := range d.predicates.items[name] {
		if t.open {
			d.outboxes[t.shard].close(t.key, t.index)
		}
		for _, c := range t.variables {
			c.terms = slices.DeleteFunc(c.terms, func(other *term) bool { return other == t })
			if len(c.terms) == 0 {
				delete(d.variables.items, c.value.Variable)
			}
		}
	}
	delete(d.predicates.items, name)
}

// Watches reports whether a registered predicate names v. Unless v is a lock's
// variable, a replica need not format or Put a value that none does.
func (d *Detector) Watches(v predicate.Variable) bool { return d.variables.items[v] != nil }

func (d *Detector) variable(v predicate.Variable, lookup Lookup) *variable {
	c := d.variables.items[v]
	if c == nil {
		c = &variable{value: Value{Variable: v}, held: true}
		if lookup != nil {
			c.value.Text, c.value.Origin, c.held = lookup(v)
		}
		d.variables.put(v, c)
	}
	return c
}

// evaluate opens or closes t's candidate if its truth has changed.
func (d *Detector) evaluate(t *term) {
	holds := true
	for i, c := range t.variables {
		holds = holds && c.held && t.conditions[i].Holds(c.value.Text)
	}
	switch {
	case holds && !t.open:
		d.openTerm(t)
	case !holds && t.open:
		d.outboxes[t.shard].close(t.key, t.index)
	}
	t.open = holds
}

func (d *Detector) openTerm(t *term) {
	described := t.description
	for i, c := range t.variables {
		if !slices.Contains(t.variables[:i], c) {
			described.values = append(described.values, c.value)
		}
	}
	d.outboxes[t.shard].open(t.key, t.index, &described)
}
