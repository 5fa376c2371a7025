package parse

import (
	"cmp"
	"errors"

	"github.com/sanguine-graph/sanguine/graphs/internal/attr"
)

// xmlKeys are the attributes that GraphML or GEXF declares for nodes, or for edges.
type xmlKeys struct {
	byID     map[string]attribute // one without a name is passed over
	defaults []attribute
}

func xmlHint(declared string) attr.Hint {
	switch declared {
	case "string", "anyURI":
		return attr.Quoted
	case "double", "float":
		return attr.Real
	case "boolean":
		return attr.Truth
	}
	return attr.Untyped
}

// declare adds a key whose text is its default. One that was meant for other
// elements only fills a gap.
func (k *xmlKeys) declare(id string, key attribute, meant bool) {
	if k.byID == nil {
		k.byID = map[string]attribute{}
	}
	if _, taken := k.byID[id]; meant || !taken {
		k.byID[id] = key
	}
	if meant && key.text != "" && key.name != "" {
		k.defaults = append(k.defaults, key)
	}
}

// add appends a value to list. A key that was never declared is named by its id.
func (k *xmlKeys) add(list []attribute, id, text string) []attribute {
	a, declared := k.byID[id]
	if declared && a.name == "" || id == "" {
		return list
	}
	return append(list, attribute{name: cmp.Or(a.name, id), text: text, hint: a.hint})
}

func (x *xmlReader) readDefault(key *attribute) {
	x.children(func(child element) {
		if child.Name.Local == "default" {
			key.text = x.children(nil)
		}
	})
}

// Defaults are copied to every element, so they are limited as unpacking is.
const (
	freeDefaultBytes    = 8 << 20
	maxDefaultExpansion = 250
	bytesPerValue       = 16
)

var errDefaults = errors.New("the attributes' defaults come to over 250 times the size of the file")

// withDefaults returns list with the defaults of the attributes that it lacks.
func (x *xmlReader) withDefaults(list []attribute, keys *xmlKeys) []attribute {
	own := list
	for _, key := range keys.defaults {
		x.defaultBytes += int64(len(key.text) + bytesPerValue)
		if indexOf(own, key.name) < 0 {
			list = append(list, key)
		}
	}
	if x.defaultBytes > freeDefaultBytes+maxDefaultExpansion*x.decoder.InputOffset() {
		x.check(x.line(), errDefaults)
	}
	return list
}
