package parse

import (
	"fmt"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs/internal/csr"
	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// dictWeight returns the number under key in a Python dict such as
// {'weight': 2.5, 'color': 'red'}, or csr.NoWeight.
func dictWeight(dict, key string) (float64, error) {
	if !strings.HasPrefix(dict, "{") || !strings.HasSuffix(dict, "}") {
		return 0, notDict(dict)
	}
	for items := dict[1 : len(dict)-1]; strings.TrimSpace(items) != ""; {
		name, rest, named := cutPython(items, ':')
		if !named {
			return 0, notDict(dict)
		}
		value, rest, _ := cutPython(rest, ',')
		if items = rest; strings.Trim(name, `'"`) != key {
			continue
		}
		// numpy writes its scalars as np.float64(2.5).
		if _, inside, isCall := strings.Cut(value, "("); isCall && !strings.HasPrefix(value, "(") {
			value = strings.TrimSuffix(inside, ")")
		}
		return parseWeight(strings.Trim(value, `'"`))
	}
	return csr.NoWeight, nil
}

func notDict(text string) error {
	return fmt.Errorf("%s is not a whole attribute dict", textfile.Quote(text))
}

// cutPython cuts text at the first separator outside strings and brackets.
func cutPython(text string, separator byte) (before, after string, found bool) {
	depth, quote := 0, byte(0)
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '\'' || c == '"':
			quote = c
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == separator && depth == 0:
			return strings.TrimSpace(text[:i]), text[i+1:], true
		}
	}
	return strings.TrimSpace(text), "", false
}
