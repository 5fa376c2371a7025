package predicate

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
)

// MaxXMLBytes is the longest text that ParseXML accepts.
const MaxXMLBytes = 64 << 20

// XML makes "<" awkward to write, so each comparison has a word too.
var opWords = map[string]Op{
	"=": Equal, "eq": Equal, "ne": NotEqual,
	"lt": Less, "le": LessOrEqual, "gt": Greater, "ge": GreaterOrEqual,
}

// ParseXML reads the paper's XML from UTF-8 text: one <predicate>, or many
// under a root element of any name. Errors read "file:line: cause".
//
//	<predicate>
//	  <name>overdrawn</name>     optional; by default FILE-1, FILE-2, ...
//	  <type>semilinear</type>    or linear
//	  <views>2</views>           optional; see Predicate.Views
//	  <conjClause>               one or more
//	    <id>0</id>               optional and ignored
//	    <var>                    one or more
//	      <name>x</name>         a key; or <vertex>NAME</vertex>
//	      <op>lt</op>            optional: eq ne lt le gt ge, or their symbols
//	      <value>0</value>
//	      <view>a</view>         optional; see Condition.View
//	    </var>
//	  </conjClause>
//	</predicate>
func ParseXML(file, text string) ([]Predicate, error) {
	if len(text) > MaxXMLBytes {
		return nil, fmt.Errorf("%s:1: the file is larger than %d MiB", file, MaxXMLBytes>>20)
	}
	root, err := readTree(file, strings.TrimPrefix(text, "\ufeff"))
	if err != nil {
		return nil, err
	}
	if len(root.children) == 1 && root.children[0].tag != "predicate" {
		root.children[0].text = append(root.children[0].text, root.text...)
		root = root.children[0]
	}
	_, elements, err := root.fields("predicate")
	if err != nil {
		return nil, err
	}
	if len(elements) == 0 {
		return nil, root.errorf("no <predicate> found")
	}
	stem := strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))
	predicates := make([]Predicate, len(elements))
	lines := map[string]int{}
	for i, e := range elements {
		p, err := readPredicate(e, fmt.Sprintf("%s-%d", stem, i+1))
		if err != nil {
			return nil, err
		}
		if line, taken := lines[p.Name]; taken {
			return nil, e.errorf("the predicate on line %d is also named %q", line, p.Name)
		}
		predicates[i] = p
		lines[p.Name] = e.line
	}
	return predicates, nil
}

func readPredicate(e *element, defaultName string) (Predicate, error) {
	fields, clauses, err := e.fields("conjClause", "name", "type", "views")
	if err != nil {
		return Predicate{}, err
	}
	p := Predicate{Name: cmp.Or(fields["name"], defaultName), Kind: Kind(fields["type"])}
	if p.Kind != Linear && p.Kind != Semilinear {
		return p, e.field("type").errorf("<type> must be linear or semilinear, not %q", p.Kind)
	}
	if views, ok := fields["views"]; ok {
		if p.Views, err = strconv.Atoi(views); err != nil || p.Views < 1 || p.Views > MaxViews {
			return p, e.field("views").errorf("<views> must be a number from 1 to %d, not %q", MaxViews, views)
		}
	}
	for _, child := range clauses {
		clause, err := readClause(child)
		if err != nil {
			return p, err
		}
		p.Clauses = append(p.Clauses, clause)
	}
	if err := p.Validate(); err != nil {
		return p, e.errorf("%w", err)
	}
	return p, nil
}

func readClause(e *element) (Clause, error) {
	_, vars, err := e.fields("var", "id")
	if err != nil {
		return nil, err
	}
	clause := make(Clause, len(vars))
	for i, child := range vars {
		if clause[i], err = readCondition(child); err != nil {
			return nil, err
		}
	}
	if err := clause.validate(); err != nil {
		return nil, e.errorf("<conjClause> %w", err)
	}
	return clause, nil
}

func readCondition(e *element) (Condition, error) {
	fields, _, err := e.fields("", "name", "vertex", "op", "value", "view")
	if err != nil {
		return Condition{}, err
	}
	key, isKey := fields["name"]
	vertex, isVertex := fields["vertex"]
	if isKey == isVertex {
		return Condition{}, e.errorf("<var> needs either a <name> or a <vertex>")
	}
	value, ok := fields["value"]
	if !ok {
		return Condition{}, e.errorf("<var> has no <value>")
	}
	c := Condition{
		Variable: Variable{Name: cmp.Or(key, vertex), Vertex: isVertex},
		Op:       cmp.Or(opWords[fields["op"]], Op(fields["op"]), Equal),
		Value:    value,
		View:     fields["view"],
	}
	if err := c.validate(); err != nil {
		return c, e.errorf("%w", err)
	}
	return c, nil
}
