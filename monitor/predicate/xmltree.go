package predicate

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// maxDepth allows root, predicate, conjClause, var and a var's fields.
const maxDepth = 5

// element is an XML element that remembers where it was written.
type element struct {
	file     string
	line     int
	tag      string
	text     []byte
	children []*element
}

func (e *element) errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", e.file, e.line, fmt.Errorf(format, args...))
}

// readTree returns a nameless element that holds the text's top-level elements.
func readTree(file, text string) (*element, error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	// The text is UTF-8 by now, whatever its declaration says.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	open := []*element{{file: file, line: 1}}
	for {
		line, _ := decoder.InputPos()
		here := element{file: file, line: line}
		parent := open[len(open)-1]
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return open[0], nil
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			here.line = syntax.Line
			err = errors.New(syntax.Msg)
		}
		if err != nil {
			return nil, here.errorf("%w", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			child := here
			child.tag = token.Name.Local
			if len(open) > maxDepth {
				return nil, here.errorf("<%s> is nested too deeply", child.tag)
			}
			for _, attr := range token.Attr {
				if attr.Name.Space == "" && attr.Name.Local != "xmlns" {
					return nil, here.errorf("<%s> takes no attributes; write %s as an element", child.tag, attr.Name.Local)
				}
			}
			parent.children = append(parent.children, &child)
			open = append(open, &child)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			parent.text = append(parent.text, token...)
		case xml.Directive:
			return nil, here.errorf("DOCTYPE and entity declarations are not allowed")
		}
	}
}

// fields sorts e's children into those tagged repeated, and the named fields,
// each of which holds only text and appears at most once.
func (e *element) fields(repeated string, names ...string) (map[string]string, []*element, error) {
	if stray := strings.TrimSpace(string(e.text)); stray != "" {
		return nil, nil, e.errorf("unexpected text %.40q", stray)
	}
	values := map[string]string{}
	var list []*element
	for _, child := range e.children {
		_, seen := values[child.tag]
		switch {
		case child.tag == repeated:
			list = append(list, child)
		case !slices.Contains(names, child.tag):
			known := strings.TrimSpace(strings.Join(names, " ") + " " + repeated)
			return nil, nil, child.errorf("unexpected <%s>; expected one of: %s", child.tag, known)
		case seen:
			return nil, nil, child.errorf("<%s> appears twice in <%s>", child.tag, e.tag)
		case len(child.children) > 0:
			return nil, nil, child.errorf("<%s> must hold only text", child.tag)
		default:
			values[child.tag] = strings.TrimSpace(string(child.text))
		}
	}
	return values, list, nil
}

// field returns the child with this tag, or e if there is none, to blame.
func (e *element) field(tag string) *element {
	for _, child := range e.children {
		if child.tag == tag {
			return child
		}
	}
	return e
}
