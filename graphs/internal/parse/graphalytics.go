package parse

import (
	"io"
	"os"
	"regexp"
	"strings"

	"github.com/sanguine-graph/sanguine/internal/textfile"
)

var graphalyticsDirected = regexp.MustCompile(`(?m)^\s*graph\.\S+\.directed\s*[=:]\s*(true|false)`)

// graphalytics reads NAME.v and NAME.e, whichever of them was named, and takes
// the direction from NAME.properties.
func (p *parser) graphalytics() error {
	vertices := (*textfile.File)(nil)
	edges := p.file
	_, extension, _ := splitName(p.file.DataName())
	namedVertices := strings.EqualFold(extension, "v")
	other, err := p.openSibling(map[bool]string{true: "e", false: "v"}[namedVertices])
	switch {
	case err != nil:
		return err
	case other == nil && namedVertices:
		return p.file.ErrorAt(0, "this file lists only vertices, and there is no .e file beside it")
	case other == nil:
		p.notef("no .v file was read, so vertices without edges are missing")
	case namedVertices:
		vertices = p.file
		edges = other
	default:
		vertices = other
	}
	if other != nil {
		defer other.Close()
	}
	if err := p.graphalyticsDirection(); err != nil {
		return err
	}
	if p.options.Bipartite {
		return p.file.ErrorAt(0, "--bipartite is for tables and lists, and a Graphalytics graph declares its vertices")
	}
	if vertices != nil {
		p.file = vertices
		if err := p.vertexList(); err != nil {
			return err
		}
	}
	p.file = edges
	return p.readEdgeRows(&edgeRows{bare: true, fixed: true, declared: p.Names.Len()})
}

// openSibling returns nil if there is no such file, packed or plain.
func (p *parser) openSibling(extension string) (*textfile.File, error) {
	if !p.onDisk {
		return nil, nil
	}
	stem, _, packed := splitName(p.file.DataName())
	for _, suffix := range append([]string{packed, ""}, packedExtensions...) {
		for _, spelling := range []string{extension, strings.ToUpper(extension)} {
			path := stem + "." + spelling + suffix
			if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
				return textfile.Open(path, p.options.Encoding)
			}
		}
	}
	return nil, nil
}

func (p *parser) graphalyticsDirection() error {
	if p.options.Directed || p.options.Undirected {
		return nil
	}
	file, err := p.openSibling("properties")
	if err != nil {
		return err
	}
	var properties []byte
	if file != nil {
		defer file.Close()
		if properties, err = io.ReadAll(io.LimitReader(file, headBytes)); err != nil {
			return err
		}
	}
	if m := graphalyticsDirected.FindSubmatch(properties); m != nil {
		p.hasArcs = string(m[1]) == "true"
	} else {
		p.notef("no .properties file gives the direction, so the graph was read as undirected; pass --directed if it is not")
	}
	return nil
}

func (p *parser) vertexList() error {
	for f, ok := p.nextFields('#'); ok; f, ok = p.nextFields('#') {
		p.vertex(f.word()) // properties may follow
		if err := p.checkLimits(); err != nil {
			return err
		}
	}
	return p.file.Err()
}
