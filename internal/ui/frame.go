package ui

import (
	"encoding/hex"
	"slices"
	"strconv"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/picture"
	"github.com/sanguine-graph/sanguine/runtime/job"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

const (
	legendEntries = 12
	// blank is in place of the colour of a vertex that waits for its update.
	blank = "------"
	// maxValueText bounds the text of one value, in bytes.
	maxValueText = 120
)

// frame is a drawing's colours after one record.
type frame struct {
	Seq     uint64   `json:"seq"`
	Edition int      `json:"edition"` // of the layout that it goes with
	Round   int      `json:"round"`
	Colors  string   `json:"colors"`           // six hexadecimal digits for each vertex, or blank
	Values  []string `json:"values,omitempty"` // of a small graph
	// Progress says that the colours show only which vertices have run, for want of the program.
	Progress bool `json:"progress"`

	Legend   []picture.Category `json:"legend,omitempty"`
	Unlisted int                `json:"unlisted"` // categories
	Scale    *picture.Scale     `json:"scale,omitempty"`
	Waiting  int                `json:"waiting"` // blank vertices
}

func shade(outcome *program.Outcome, state *job.Glimpse, configured program.Program) *frame {
	positions := outcome.Layout.Position
	f := &frame{Seq: state.Seq, Round: state.Round}
	// A start value is worth showing if it is an amount. A label such as "no colour yet" would take a colour of its own.
	f.shade(outcome.Input.Graph, valueTexts(positions, state, configured), func(v int, amounts bool) bool {
		return state.Pending.Has(positions[v]) && (f.Progress || state.Round == 0 && !amounts)
	})
	return f
}

// shade colours each vertex by the text of its value, or shows only progress if there are no texts.
func (f *frame) shade(g *graphs.Graph, texts []string, leftBlank func(v int, amounts bool) bool) {
	f.Progress = texts == nil
	if f.Progress {
		texts = slices.Repeat([]string{"updated"}, g.NumVertices())
	} else if len(texts) <= maxNetworkVertices {
		for _, text := range texts {
			f.Values = append(f.Values, text[:min(len(text), maxValueText)])
		}
	}
	kind := kindOf(texts)
	waits := func(v int) bool { return leftBlank(v, kind == graphs.FloatValues) }
	const noValue = "NaN"
	shading := picture.Shade(g, &graphs.Values{Kind: kind, Append: func(dst []byte, v int) []byte {
		if waits(v) {
			return append(dst, noValue...)
		}
		return append(dst, texts[v]...)
	}}, picture.Guess)
	f.paint(shading, waits)
}

// paint takes a shading's colours and legend, and leaves out those of the vertices that wait.
func (f *frame) paint(shading *picture.Shading, waits func(v int) bool) {
	colors := make([]byte, 0, len(blank)*len(shading.Colors))
	var waitingColor picture.Color
	for v, color := range shading.Colors {
		if waits(v) {
			colors = append(colors, blank...)
			waitingColor = color
			f.Waiting++
			continue
		}
		if f.Progress {
			color = picture.CategoryColor(0)
		}
		colors = hex.AppendEncode(colors, []byte{byte(color >> 16), byte(color >> 8), byte(color)})
	}
	f.Colors = string(colors)
	f.Scale = shading.Scale

	legend := slices.DeleteFunc(append(shading.Categories, shading.Outside...), func(c picture.Category) bool {
		return f.Waiting > 0 && c.Color == waitingColor
	})
	f.Unlisted = max(0, len(legend)-legendEntries)
	f.Legend = legend[:len(legend)-f.Unlisted]
	if f.Progress && len(f.Legend) > 0 {
		f.Legend[0].Color = picture.CategoryColor(0)
	}
}

// valueTexts returns nil without a program, or if it panics on a value.
func valueTexts(positions []uint32, state *job.Glimpse, configured program.Program) []string {
	if configured == nil {
		return nil
	}
	texts := make([]string, len(positions))
	err := program.Guard(func() error {
		for v, position := range positions {
			texts[v] = string(configured.Text(state.Values[position]))
		}
		return nil
	})
	if err != nil {
		return nil
	}
	return texts
}

func kindOf(texts []string) graphs.ValueKind {
	kind := graphs.IntegerValues
	for _, text := range texts {
		if kind == graphs.IntegerValues {
			if _, err := strconv.ParseInt(text, 10, 64); err == nil {
				continue
			}
		}
		if _, err := strconv.ParseFloat(text, 64); err != nil {
			return graphs.TextValues
		}
		kind = graphs.FloatValues
	}
	return kind
}
