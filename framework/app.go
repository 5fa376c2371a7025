package framework

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"reflect"

	"github.com/sanguine-graph/sanguine/framework/internal/params"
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
}

// Info leaves a faulty program's error to Configure.
func (a app[V]) Info() program.Info {
	info := program.Info{Name: a.name, Summary: a.summary}
	if typed, err := bind(a.program); err == nil {
		info.Version = typed.version
		info.Params, _ = params.Of(a.program)
	}
	return info
}

func (a app[V]) Configure(settings map[string]string) (program.Program, error) {
	configured, err := params.With(a.program, settings)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", a.name, err)
	}
	typed, err := bind(configured)
	if err != nil {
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
	if err := cmp.Or(
		meant[Declarer](p), meant[Validator](p), meant[Ranker](p), meant[Starter](p),
		meant[Stopper](p), meant[Checker[V]](p), meant[Describer[V]](p), meant[Formatter[V]](p), meant[Loader[V]](p),
	); err != nil {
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
		if layouts += "+" + layout; err != nil {
			return fmt.Errorf("an aggregator: %w", err)
		}
	}
	if t.traits.EdgeData != nil {
		layout, err := t.traits.EdgeData.edgeLayout()
		if layouts += "/" + layout; err != nil {
			return fmt.Errorf("the edge data: %w", err)
		}
	}
	digest := sha256.Sum256([]byte(layouts))
	t.version = fmt.Sprintf("%s+%x", cmp.Or(t.traits.Version, "0"), digest[:4])
	return nil
}

// meant catches an optional method that would be ignored in silence, for its signature or its receiver.
func meant[Optional, V any](p Program[V]) error {
	if _, ok := p.(Optional); ok {
		return nil
	}
	optional, t := reflect.TypeFor[Optional](), reflect.TypeOf(p)
	if reflect.PointerTo(t).Implements(optional) {
		return fmt.Errorf("the method %s of %s has a pointer receiver, so pass a pointer to the program", optional.Method(0).Name, t)
	}
	var wrong error
	for want := range optional.Methods() {
		method := reflect.ValueOf(p).MethodByName(want.Name)
		if !method.IsValid() {
			return nil
		} else if method.Type() != want.Type {
			wrong = fmt.Errorf("the method %s of %s must have the type %s", want.Name, t, want.Type)
		}
	}
	return wrong
}
