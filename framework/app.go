package framework

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"reflect"

	"github.com/sanguine-graph/sanguine/framework/internal/values"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// App is a program under a name, ready for package cli.
type App program.Handle

// NewApp names a program. The values of its parameters are their defaults.
func NewApp[V any](name, summary string, p Program[V]) App {
	return App(program.NewHandle(app[V]{name: name, summary: summary, program: p}))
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
		info.Earlier, _ = a.earlierVersions(typed.version)
	}
	return info
}

func (a app[V]) Configure(settings map[string]string) (program.Program, error) {
	configured, err := values.WithParams(a.program, settings)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", a.name, err)
	}
	typed, err := bind(configured)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", a.name, err)
	}
	if _, err := a.earlierVersions(typed.version); err != nil {
		return nil, fmt.Errorf("%s: %w", a.name, err)
	}
	if loader, ok := configured.(Loader[V]); ok {
		return loadingProgram[V]{typed, loader}, nil
	}
	return typed, nil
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

// readTraits also works out the version, from the layout of each type that is stored.
func (t *typedProgram[V]) readTraits() error {
	if declarer, ok := t.program.(Declarer); ok {
		t.traits = declarer.Traits()
	}
	layouts := t.codec.Layout()
	for _, aggregator := range t.traits.Aggregators {
		layout, err := aggregator.aggregatorLayout()
		if err != nil {
			return fmt.Errorf("an aggregator: %w", err)
		}
		layouts += "+" + layout
	}
	if t.traits.EdgeData != nil {
		layout, err := t.traits.EdgeData.edgeLayout()
		if err != nil {
			return fmt.Errorf("the edge data: %w", err)
		}
		layouts += "/" + layout
	}
	digest := sha256.Sum256([]byte(layouts))
	t.version = fmt.Sprintf("%s+%x", cmp.Or(t.traits.Version, "0"), digest[:4])
	return nil
}
