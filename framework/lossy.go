package framework

import (
	"fmt"
	"strings"

	"github.com/sanguine-graph/sanguine/framework/internal/values"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// The first release stored a struct that embeds a marshaler, such as time.Time, by that marshaler alone.
// The other fields of such a job are lost. What it did store still opens, with this warning.
const lossyWarning = "this job kept only the embedded part of each value, and its other fields are lost: run it again"

// lossyLayouter is an aggregator or edge data.
type lossyLayouter interface{ lossyLayout() string }

func (*Aggregator[T]) lossyLayout() string { return values.Lossy[T]().Layout() }

func (*EdgeData[E]) lossyLayout() string { return values.Lossy[E]().Layout() }

// lossyLayouts are the program's layouts as the first release had them.
func (t *typedProgram[V]) lossyLayouts() layouts {
	l := layouts{value: values.Lossy[V]().Layout()}
	for _, aggregator := range t.traits.Aggregators {
		l.others += "+" + aggregator.(lossyLayouter).lossyLayout()
	}
	if edgeData, ok := t.traits.EdgeData.(lossyLayouter); ok {
		l.others += "/" + edgeData.lossyLayout()
	}
	return l
}

// lossyApp serves the kept jobs that lost fields.
type lossyApp[V any] struct {
	app[V]
	version string
}

// lossyVersion returns one such app, or none if the program's types lost nothing.
func (a app[V]) lossyVersion(typed *typedProgram[V]) []program.App {
	version := typed.lossyLayouts().version(typed.traits.Version)
	if version == typed.version {
		return nil
	}
	a.superseded = true
	return []program.App{lossyApp[V]{app: a, version: version}}
}

func (a lossyApp[V]) Info() program.Info {
	info := a.app.Info()
	info.Version = a.version
	return info
}

func (a lossyApp[V]) Configure(settings map[string]string) (program.Program, error) {
	typed, err := a.configure(settings)
	if err != nil {
		return nil, err
	}
	exact, err := typed.layouts()
	// Aggregators and edge data keep their codecs in the user's variables, which new jobs share.
	if err != nil || exact.others != typed.lossyLayouts().others {
		return nil, fmt.Errorf("%s: this job kept only the embedded part of its edge data or totals, and their other fields are lost: run it again", a.name)
	}
	typed.codec = values.Lossy[V]()
	return lossyProgram[V]{typed}, nil
}

type lossyProgram[V any] struct{ *typedProgram[V] }

func (p lossyProgram[V]) Finish(outcome *program.Outcome) (program.Result, error) {
	result, err := p.typedProgram.Finish(outcome)
	return lossyResult{result}, err
}

type lossyResult struct{ program.Result }

func (r lossyResult) Describe() string {
	return strings.TrimPrefix(r.Result.Describe()+"; "+lossyWarning, "; ")
}
