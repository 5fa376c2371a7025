package parse

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/sanguine-graph/sanguine/graphs/internal/attr"
	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// takeDict stores the attributes of the next edge from a Python dict such as
// {'weight': 2.5, 'color': 'red'}, and returns its weight.
func (p *parser) takeDict(dict string, scratch *[]attribute) (float64, error) {
	if !strings.HasPrefix(dict, "{") || !strings.HasSuffix(dict, "}") {
		return csr.NoWeight, notDict(dict)
	}
	list := (*scratch)[:0]
	for items := dict[1 : len(dict)-1]; strings.TrimSpace(items) != ""; {
		key, rest, named := cutPython(items, ':')
		if !named {
			return csr.NoWeight, notDict(dict)
		}
		var value string
		value, items, _ = cutPython(rest, ',')
		if value != "None" {
			a := pythonValue(value)
			a.name = pythonValue(key).text
			list = append(list, a)
		}
	}
	*scratch = list
	return p.takeEdgeAttributes(list, weightInOtherCase)
}

func notDict(text string) error {
	return fmt.Errorf("%s is not a whole attribute dict", textfile.Quote(text))
}

// pythonValue reads a value as repr spells it.
func pythonValue(text string) attribute {
	// numpy wraps its values, as in np.float64(2.5) and array([1, 2]).
	if strings.HasPrefix(text, "np.") || strings.HasPrefix(text, "array(") || strings.HasPrefix(text, "Decimal(") {
		if _, inside, isCall := strings.Cut(strings.TrimSuffix(text, ")"), "("); isCall {
			text, _, _ = cutPython(inside, ',')
		} else {
			text = strings.TrimSuffix(strings.TrimPrefix(text, "np."), "_")
		}
	}
	if len(text) < 2 || text[0] != text[len(text)-1] || text[0] != '\'' && text[0] != '"' {
		return attribute{text: text}
	}
	return attribute{text: unescapePython(text[1:len(text)-1], text[0]), hint: attr.Quoted}
}

func unescapePython(text string, quote byte) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	var plain []rune
	for rest := text; rest != ""; {
		r, _, tail, err := strconv.UnquoteChar(rest, quote)
		if err != nil {
			return text
		}
		plain = append(plain, r)
		rest = tail
	}
	return string(plain)
}

// pythonNesting follows strings and brackets through a text.
type pythonNesting struct {
	depth   int
	quote   byte
	escaped bool
	inWord  bool // a quote here is an apostrophe
}

func (n *pythonNesting) inside() bool { return n.depth > 0 || n.quote != 0 }

func (n *pythonNesting) pass(c byte) {
	switch {
	case n.escaped:
		n.escaped = false
	case n.quote != 0:
		n.escaped = c == '\\'
		if c == n.quote {
			n.quote = 0
		}
	case (c == '\'' || c == '"') && !n.inWord:
		n.quote = c
	case c == '(' || c == '[' || c == '{':
		n.depth++
	case c == ')' || c == ']' || c == '}':
		n.depth--
	}
	n.inWord = unicode.IsLetter(rune(c))
}

// cutPython cuts text at the first separator outside strings and brackets.
func cutPython(text string, separator byte) (before, after string, found bool) {
	var nesting pythonNesting
	for i := range len(text) {
		if text[i] == separator && !nesting.inside() {
			return strings.TrimSpace(text[:i]), text[i+1:], true
		}
		nesting.pass(text[i])
	}
	return strings.TrimSpace(text), "", false
}
