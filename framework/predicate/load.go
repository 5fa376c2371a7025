package predicate

import (
	"io"

	"github.com/sanguine-graph/sanguine/internal/textfile"
	"github.com/sanguine-graph/sanguine/monitor/predicate"
)

// Load reads the predicates in an XML file, in any common text encoding. Errors read "file:line: cause".
func Load(path string) ([]Predicate, error) { return parse(textfile.Open(path, "")) }

// Read is [Load] for a stream. Its errors, and predicates that have no name, carry name.
func Read(r io.Reader, name string) ([]Predicate, error) { return parse(textfile.New(r, name, "")) }

func parse(file *textfile.File, err error) ([]Predicate, error) {
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, predicate.MaxXMLBytes+1))
	if err != nil {
		return nil, err
	}
	parsed, err := predicate.ParseXML(file.Name(), string(text))
	if err != nil {
		return nil, err
	}
	predicates := make([]Predicate, len(parsed))
	for i, p := range parsed {
		predicates[i] = Predicate(p)
	}
	return predicates, nil
}
