package parse

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"

	"github.com/sanguine-graph/sanguine/internal/textfile"
)

// xmlReader walks the elements of GraphML and GEXF, and keeps its first fault.
// encoding/xml expands no entity that a document defines, and fetches nothing.
type xmlReader struct {
	declared
	decoder *xml.Decoder
	input   *tokenLimiter
	depth   int
	entered int // calls to children
	graphs  int // at the top level
	err     error

	defaultBytes int64 // that withDefaults has copied
}

func (p *parser) xmlReader() *xmlReader {
	input := &tokenLimiter{Reader: bufio.NewReader(p.file)}
	decoder := xml.NewDecoder(input)
	// The text is UTF-8 by now, whatever it declares.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	return &xmlReader{declared: declared{parser: p}, decoder: decoder, input: input}
}

// tokenLimiter stops the decoder from gathering one token without end.
type tokenLimiter struct {
	*bufio.Reader
	read int
}

func (t *tokenLimiter) ReadByte() (byte, error) {
	t.read++
	if t.read > textfile.MaxLine {
		return 0, fmt.Errorf("a tag or text is longer than the limit of %d MiB", textfile.MaxLine>>20)
	}
	return t.Reader.ReadByte()
}

func (x *xmlReader) line() int {
	line, _ := x.decoder.InputPos()
	return line
}

func (x *xmlReader) check(line int, err error) {
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		err = fmt.Errorf("malformed XML: %.200s", syntax.Msg)
	}
	if err != nil && x.err == nil {
		x.err = x.file.ErrorAt(line, "%w", err)
	}
}

// document visits the children of the root element, then resolves the edges.
func (x *xmlReader) document(root string, visit func(element)) error {
	found := false
	x.children(func(e element) {
		if e.Name.Local != root {
			x.check(x.line(), fmt.Errorf("the root element is %s, not %q", textfile.Quote(e.Name.Local), root))
		}
		found = true
		x.children(visit)
	})
	switch {
	case x.err != nil:
		return x.err
	case !found:
		return x.file.ErrorAt(0, "found no <%s> element", root)
	case x.graphs > 1:
		x.notef("the file holds %d graphs, and the first was read", x.graphs)
	}
	return x.resolve(&x.ids, &x.ids)
}

// children reads to the end of the current element, and returns its text. For
// each child, visit may call children; if not, it is passed over.
func (x *xmlReader) children(visit func(element)) string {
	var text []byte
	x.entered++
	x.depth++
	if x.depth > maxDepth {
		x.check(x.line(), errTooDeep)
	}
	for x.err == nil {
		x.input.read = 0
		token, err := x.decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		x.check(x.line(), err)
		switch token := token.(type) {
		case xml.StartElement:
			entered := x.entered
			if visit != nil {
				visit(element(token))
			}
			if x.entered == entered {
				x.children(nil)
			}
		case xml.CharData:
			if visit == nil && len(text) < textfile.MaxLine {
				text = append(text, token...)
			}
		case xml.EndElement:
			x.depth--
			return string(text)
		}
	}
	return ""
}

type element xml.StartElement

func (e element) lookup(name string) (string, bool) {
	for _, attr := range e.Attr {
		if attr.Name.Local == name && attr.Name.Space == "" {
			return attr.Value, true
		}
	}
	return "", false
}

func (e element) attribute(name string) string {
	value, _ := e.lookup(name)
	return value
}

// declareNode returns the new vertex.
func (x *xmlReader) declareNode(e element) int {
	if id, ok := e.lookup("id"); ok {
		x.check(x.line(), x.node(id))
	} else {
		x.check(x.line(), errors.New("the node has no id"))
	}
	return max(x.ids.Len()-1, 0)
}

// addEdge adds the edge that began on line.
func (x *xmlReader) addEdge(e element, line int, attributes []attribute, arc bool) {
	kind := bothWays
	if arc {
		kind = oneWay
	}
	source, hasSource := e.lookup("source")
	target, hasTarget := e.lookup("target")
	if !hasSource || !hasTarget {
		x.check(line, errors.New("the edge needs a source and a target"))
		return
	}
	x.check(line, x.link(source, target, attributes, kind, line))
}
