package framework

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"reflect"

	"github.com/sanguine-graph/sanguine/framework/internal/values"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// App is a program under a name, ready for package cli.
type App program.Handle

// NewApp names a program. The values of its parameters are their defaults.
func NewApp[V any](name, summary string, p Program[V]) App {
	return App(program.NewHandle(newApp(name, summary, p)))
}

type app[V any] struct {
	name, summary string
	program       Program[V]
	superseded    bool // it is an earlier version, whose own earlier versions do not count
}

// Info leaves a faulty program's error to Configure.
func (a app[V]) Info() program.Info {
	info := program.Info{Name: a.name, Summary: a.summary}
	if typed, err := bind(a.program); err == nil {
		info.Version = typed.version
		info.Params, _ = values.Params(a.program)
		info.Earlier, _ = a.earlierVersions(typed)
	}
	return info
}

func (a app[V]) Configure(settings map[string]string) (program.Program, error) {
	typed, err := a.configure(settings)
	if err != nil {
		return nil, err
	}
	if _, err := a.earlierVersions(typed); err != nil {
		return nil, fmt.Errorf("%s: %w", a.name, err)
	}
	if loader, ok := typed.program.(Loader[V]); ok {
		return loadingProgram[V]{typed, loader}, nil
	}
	return typed, nil
}

func (a app[V]) configure(settings map[string]string) (_ *typedProgram[V], err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("%s: %w", a.name, err)
		}
	}()
	params := maps.Clone(settings)
	delete(params, loadedFieldsParam)
	configured, err := withLoadedFields(a.program, settings[loadedFieldsParam])
	if err != nil {
		return nil, err
	}
	if configured, err = values.WithParams(configured, params); err != nil {
		return nil, err
	}
	return bind(configured)
}

// bind checks a program and compiles its codec.
func bind[V any](p Program[V]) (*typedProgram[V], error) {
	if value := reflect.ValueOf(p); p == nil || value.Kind() == reflect.Pointer && value.IsNil() {
		return nil, errors.New("the program is nil")
	}
	t := &typedProgram[V]{program: p}
	var err error
	if t.codec, err = values.For[V](); err != nil {
		return nil, err
	}
	if err := checkOptional(p); err != nil {
		return nil, err
	}
	if err := program.Guard(t.readTraits); err != nil {
		return nil, err
	}
	return t, nil
}

// readTraits also works out the version.
func (t *typedProgram[V]) readTraits() error {
	if declarer, ok := t.program.(Declarer); ok {
		t.traits = declarer.Traits()
	}
	if err := t.traits.checkResidual(); err != nil {
		return err
	}
	l, err := t.layouts()
	t.version = l.version(t.traits.Version)
	return err
}

// layouts describe how each type that a program stores is encoded.
type layouts struct {
	value  string
	others string // of the aggregators, the edge data and the attributes
}

func (t *typedProgram[V]) layouts() (layouts, error) {
	l := layouts{value: t.codec.Layout()}
	for _, aggregator := range t.traits.Aggregators {
		layout, err := aggregator.aggregatorLayout()
		if err != nil {
			return l, fmt.Errorf("an aggregator: %w", err)
		}
		l.others += "+" + layout
	}
	if t.traits.EdgeData != nil {
		layout, _, err := t.traits.EdgeData.edgeLayout()
		if err != nil {
			return l, fmt.Errorf("the edge data: %w", err)
		}
		l.others += "/" + layout
	}
	ofVertices, ofEdges := t.traits.schemas()
	if err := cmp.Or(ofVertices.err, ofEdges.err); err != nil {
		return l, fmt.Errorf("the attributes: %w", err)
	}
	l.others += ofVertices.layout("@") + ofEdges.layout("%")
	return l, nil
}

// version is what a job knows its program by. Kept jobs hold it, so its form must never change.
func (l layouts) version(declared string) string {
	digest := sha256.Sum256([]byte(l.value + l.others))
	return fmt.Sprintf("%s+%x", cmp.Or(declared, "0"), digest[:4])
}
