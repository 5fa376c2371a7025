package emit

import (
	"fmt"
	"slices"
	"strings"
)

// A Format is one way to write a graph, its results, or both.
type Format struct {
	Name       string
	Extensions []string
	holds      content
	write      func(*writer)
	// refuse says why a name or a text value cannot be written, or returns "".
	refuse func(text string) string
	// review refuses, or reports, whatever else the format does to a graph.
	review func(Graph) (notes []string, err error)
	// vertexKeys are the names that it uses itself beside a vertex's attributes.
	vertexKeys []string
}

type content uint16

const (
	results content = 1 << iota
	edgeResults
	edges
	isolatedVertices
	weights
	direction
	selfLoops
	vertexAttributes
	edgeAttributes

	resultTable = results | edgeResults
	edgeTable   = edges | weights | direction | selfLoops | edgeAttributes
	wholeGraph  = edges | isolatedVertices | weights | direction | selfLoops
	everything  = wholeGraph | resultTable | vertexAttributes | edgeAttributes
)

var tableKeys = []string{"vertex"}

// Where two formats share a name or an extension, the first that fits is taken.
var formats = []*Format{
	{"tsv", []string{".tsv", ".tab", ".txt"}, resultTable, writeResultsTSV, nil, nil, nil},
	{"csv", []string{".csv"}, resultTable, writeCSV, nil, reviewFormulas, tableKeys},
	{"json", []string{".json"}, resultTable, writeResultsJSON, refuseInvalidUTF8, nil, nil},
	{"nodelink", []string{".nodelink.json", ".json"}, everything, writeNodeLink, refuseInvalidUTF8, nil, []string{"id"}},
	{"graphml", []string{".graphml"}, everything, writeGraphML, refuseInXML, nil, nil},
	{"gexf", []string{".gexf"}, everything, writeGEXF, refuseInXML, nil, nil},
	{"gml", []string{".gml"}, everything, writeGML, refuseInvalidUTF8, nil, []string{"id", "label"}},
	{"dot", []string{".dot", ".gv"}, everything, writeDOT, refuseInDOT, reviewAnonymous, nil},
	{"edgelist", []string{".edgelist", ".edges", ".el", ".txt"}, edges | weights | selfLoops | edgeResults, writeEdgeList, refuseInList, reviewSeparators, nil},
	{"adjlist", []string{".adjlist", ".adj"}, edges | isolatedVertices | selfLoops, writeAdjacencyList, refuseInList, reviewSeparators, nil},
	{"csv", []string{".csv"}, edgeTable, writeCSV, refuseInTable, reviewFormulas, nil},
	{"tsv", []string{".tsv", ".tab"}, edgeTable, writeEdgesTSV, refuseInTable, nil, nil},
	{"pajek", []string{".net", ".pajek"}, wholeGraph, writePajek, refuseInPajek, nil, nil},
	{"mtx", []string{".mtx"}, wholeGraph, writeMatrixMarket, nil, reviewNumbering, nil},
	{"dimacs", []string{".col", ".gr", ".clq", ".max", ".dimacs"}, wholeGraph, writeDIMACS, nil, reviewDIMACS, nil},
	{"metis", []string{".metis", ".graph"}, wholeGraph &^ selfLoops, writeMETIS, nil, reviewMETIS, nil},
	{"jsonl", []string{".jsonl", ".ndjson"}, resultTable, writeJSONLines, refuseInvalidUTF8, nil, tableKeys},
	{"jsonl", []string{".jsonl", ".ndjson"}, edgeTable, writeJSONLines, refuseInvalidUTF8, nil, nil},
	{"parquet", []string{".parquet"}, resultTable, writeParquet, refuseInvalidUTF8, nil, tableKeys},
	{"parquet", []string{".parquet"}, edgeTable, writeParquet, refuseInTable, nil, nil},
}

// A Purpose is what a format is wanted for.
type Purpose content

// The purposes.
const (
	ForGraph       = Purpose(edges)
	ForResults     = Purpose(results)
	ForEdgeResults = Purpose(edgeResults)
)

// HoldsAttributes reports whether f writes the whole graph beside any results.
func (f *Format) HoldsAttributes() bool { return f.holds == everything }

// Names returns the names of the formats.
func Names() []string {
	var names []string
	for _, f := range formats {
		if !slices.Contains(names, f.Name) {
			names = append(names, f.Name)
		}
	}
	return names
}

func (f *Format) fits(purpose Purpose) bool { return f.holds&content(purpose) != 0 }

// Named returns the format of the given name that serves a purpose.
func Named(name string, purpose Purpose) (*Format, error) {
	name = strings.ToLower(name)
	if name == "json" && purpose == ForGraph {
		name = "nodelink"
	}
	for _, f := range formats {
		if f.Name == name && f.fits(purpose) {
			return f, nil
		}
	}
	if slices.Contains(Names(), name) {
		return nil, fmt.Errorf("the %s format has no place for results: use one of %s", name, extensions(purpose))
	}
	return nil, fmt.Errorf("there is no output format %q: use one of %s", name, strings.Join(Names(), ", "))
}

// ForFile returns the format that a lower-case file name asks for. Results
// default to TSV, and a graph whose file has no extension to an edge list.
func ForFile(name string, purpose Purpose) (*Format, error) {
	var best *Format
	longest := 0
	for _, f := range formats {
		for _, extension := range f.Extensions {
			better := len(extension) > longest || len(extension) == longest && !best.fits(purpose)
			if better && strings.HasSuffix(name, extension) {
				best = f
				longest = len(extension)
			}
		}
	}
	switch {
	case best != nil:
		return Named(best.Name, purpose)
	case purpose != ForGraph:
		return Named("tsv", purpose)
	case !strings.Contains(name, "."):
		return Named("edgelist", purpose)
	}
	return nil, fmt.Errorf("its extension names no graph format: use one of %s", extensions(purpose))
}

func extensions(purpose Purpose) string {
	var list []string
	for _, f := range formats {
		if f.fits(purpose) {
			list = append(list, f.Extensions[0])
		}
	}
	return strings.Join(list, ", ")
}

// noteFirstName returns a note about the first name that matches, if any does.
func noteFirstName(g Graph, matches func(name string) bool, note string) []string {
	for v := range g.NumVertices() {
		if matches(g.Name(v)) {
			return []string{fmt.Sprintf(note, g.Name(v))}
		}
	}
	return nil
}

func (f *Format) checkText(role, text string) error {
	if f.refuse == nil {
		return nil
	}
	why := f.refuse(text)
	if why == "" {
		return nil
	}
	instead := ".nodelink.json"
	if refuseInvalidUTF8(text) != "" {
		instead = "UTF-8 text"
	}
	return fmt.Errorf("the %s format cannot hold the %s %.60q, which %s: use %s", f.Name, role, text, why, instead)
}
