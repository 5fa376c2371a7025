package picture

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/atomicfile"
)

// Options says what to draw on a graph. The zero value colours it by degree.
type Options struct {
	Values    *graphs.Values
	Reading   Reading // how to colour the values
	Title     string  // such as "coloring of social.edgelist"
	ValueName string  // the legend's heading, such as "colour"
	// Positions places each vertex, with x to the right and y upwards. Without
	// it, see [Arrange].
	Positions []Point
}

// A Result says what was drawn.
type Result struct {
	Kind Kind
	// Note tells the user that the picture shows less than each vertex, and
	// why. It is empty otherwise.
	Note string
}

var errPNGNeedsGrid = errors.New("a PNG picture is drawn only for a grid, and this graph is not one: use .svg")

// Handles reports whether path's extension is that of a picture.
func Handles(path string) bool {
	return isPNG(path) || strings.EqualFold(filepath.Ext(path), ".svg")
}

func isPNG(path string) bool { return strings.EqualFold(filepath.Ext(path), ".png") }

// Check reports why [Save] could not draw g at path, before there are values to draw.
func Check(path string, g *graphs.Graph) error {
	if !Handles(path) {
		return fmt.Errorf("cannot write %s: a picture's name ends in .svg or .png", path)
	}
	if isPNG(path) && FindGrid(g) == nil {
		return fmt.Errorf("cannot write %s: %w", path, errPNGNeedsGrid)
	}
	return atomicfile.Check(path)
}

// Save draws g as SVG or PNG, by path's extension, and replaces the file atomically.
func Save(path string, g *graphs.Graph, options Options) (Result, error) {
	if err := Check(path, g); err != nil {
		return Result{}, err
	}
	write := WriteSVG
	if isPNG(path) {
		write = WritePNG
	}
	var result Result
	err := atomicfile.Write(path, func(w io.Writer) (err error) {
		result, err = write(w, g, options)
		return err
	})
	return result, err
}

// WriteSVG draws g as a self-contained SVG document.
func WriteSVG(w io.Writer, g *graphs.Graph, options Options) (Result, error) {
	layout, err := Arrange(g, options.Positions)
	if err != nil {
		return Result{}, err
	}
	s := newScene(g, options)
	c := newSVG(w)
	result := Result{Kind: layout.Kind}
	switch layout.Kind {
	case HeatMap:
		result.Note = s.drawHeatMap(c, layout.Grid)
	case Summary:
		result.Note = s.drawSummary(c)
	default:
		s.drawNetwork(c, layout)
	}
	return result, c.finish()
}

// WritePNG draws a grid as a heat map. Any other graph is an error.
func WritePNG(w io.Writer, g *graphs.Graph, options Options) (Result, error) {
	grid := FindGrid(g)
	if grid == nil {
		return Result{}, errPNGNeedsGrid
	}
	c, err := newRaster()
	if err != nil {
		return Result{}, err
	}
	note := newScene(g, options).drawHeatMap(c, grid)
	return Result{Kind: HeatMap, Note: note}, c.encode(w)
}
