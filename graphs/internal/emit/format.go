package emit

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// Graph is the part of graphs.Graph that is written.
type Graph interface {
	NumVertices() int
	NumEdges() int
	Directed() bool
	Weighted() bool
	Name(v int) string
	Neighbors(v int) []uint32
	Out(v int) []uint32
	OutWeights(v int) []float64
}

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
}

type content uint8

const (
	results content = 1 << iota
	edges
	isolatedVertices
	weights
	direction
	wholeGraph = edges | isolatedVertices | weights | direction
)

// Where two formats share a name or an extension, the first that fits is taken.
var formats = []*Format{
	{"tsv", []string{".tsv", ".tab", ".txt"}, results, writeResultsTSV, nil, nil},
	{"csv", []string{".csv"}, results, writeResultsCSV, nil, reviewFormulas},
	{"json", []string{".json"}, results, writeResultsJSON, refuseInvalidUTF8, nil},
	{"nodelink", []string{".nodelink.json", ".json"}, wholeGraph | results, writeNodeLink, refuseInvalidUTF8, nil},
	{"graphml", []string{".graphml"}, wholeGraph | results, writeGraphML, refuseInXML, nil},
	{"gexf", []string{".gexf"}, wholeGraph | results, writeGEXF, refuseInXML, nil},
	{"gml", []string{".gml"}, wholeGraph | results, writeGML, refuseInvalidUTF8, nil},
	{"dot", []string{".dot", ".gv"}, wholeGraph | results, writeDOT, refuseInDOT, reviewAnonymous},
	{"edgelist", []string{".edgelist", ".edges", ".el", ".txt"}, edges | weights, writeEdgeList, refuseInList, reviewSeparators},
	{"adjlist", []string{".adjlist", ".adj"}, edges | isolatedVertices, writeAdjacencyList, refuseInList, reviewSeparators},
	{"csv", []string{".csv"}, edges | weights | direction, writeEdgesCSV, refuseInTable, reviewFormulas},
	{"tsv", []string{".tsv", ".tab"}, edges | weights | direction, writeEdgesTSV, refuseInTable, nil},
	{"pajek", []string{".net", ".pajek"}, wholeGraph, writePajek, refuseInPajek, nil},
	{"mtx", []string{".mtx"}, wholeGraph, writeMatrixMarket, nil, reviewNumbering},
	{"dimacs", []string{".col", ".gr", ".clq", ".dimacs"}, wholeGraph, writeDIMACS, nil, reviewDIMACS},
	{"metis", []string{".metis", ".graph"}, wholeGraph, writeMETIS, nil, reviewMETIS},
}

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

func (f *Format) fits(withValues bool) bool {
	if withValues {
		return f.holds&results != 0
	}
	return f.holds&edges != 0
}

// Named returns the format of the given name that holds results, or a graph alone.
func Named(name string, withValues bool) (*Format, error) {
	if name = strings.ToLower(name); name == "json" && !withValues {
		name = "nodelink"
	}
	for _, f := range formats {
		if f.Name == name && f.fits(withValues) {
			return f, nil
		}
	}
	if slices.Contains(Names(), name) {
		return nil, fmt.Errorf("the %s format has no place for results: use one of %s", name, extensions(true))
	}
	return nil, fmt.Errorf("there is no output format %q: use one of %s", name, strings.Join(Names(), ", "))
}

// ForFile returns the format that a lower-case file name asks for. Results
// default to TSV, and a graph whose file has no extension to an edge list.
func ForFile(name string, withValues bool) (*Format, error) {
	var best *Format
	longest := 0
	for _, f := range formats {
		for _, extension := range f.Extensions {
			better := len(extension) > longest || len(extension) == longest && !best.fits(withValues)
			if better && strings.HasSuffix(name, extension) {
				best, longest = f, len(extension)
			}
		}
	}
	switch {
	case best != nil:
		return Named(best.Name, withValues)
	case withValues:
		return Named("tsv", true)
	case !strings.Contains(name, "."):
		return Named("edgelist", false)
	}
	return nil, fmt.Errorf("its extension names no graph format: use one of %s", extensions(false))
}

func extensions(withValues bool) string {
	var list []string
	for _, f := range formats {
		if f.fits(withValues) {
			list = append(list, f.Extensions[0])
		}
	}
	return strings.Join(list, ", ")
}

// Check refuses a graph that f would corrupt, and otherwise reports what f leaves out.
func (f *Format) Check(g Graph) (notes []string, err error) {
	isolated := 0
	dropsIsolated := f.holds&(edges|isolatedVertices) == edges
	for v := 0; v < g.NumVertices() && (dropsIsolated || f.refuse != nil); v++ {
		if dropsIsolated && len(g.Neighbors(v)) == 0 {
			isolated++
		} else if err := f.checkText("name", g.Name(v)); err != nil {
			return nil, err
		}
	}
	if f.review != nil {
		if notes, err = f.review(g); err != nil {
			return nil, err
		}
	}
	lose := func(what string) {
		notes = append(notes, fmt.Sprintf("the %s format leaves out %s; .graphml keeps everything", f.Name, what))
	}
	if isolated > 0 {
		lose(fmt.Sprintf("vertices without edges (%d here)", isolated))
	}
	if g.Weighted() && f.holds&(edges|weights) == edges {
		lose("weights")
	}
	if g.Directed() && f.holds&(edges|direction) == edges {
		lose("that the graph is directed, so read it with --directed")
	}
	return notes, nil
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

// Write writes a graph that passed Check. Values is nil for the graph alone.
func (f *Format) Write(out io.Writer, g Graph, values *Values) error {
	w := &writer{Graph: g, format: f, values: values, out: out, buf: make([]byte, 0, 2*flushSize)}
	f.write(w)
	w.flush()
	return w.err
}
