package framework

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// stepProgram is a program that a pipeline has listed.
type stepProgram interface {
	program.App
	listed() reflect.Value
}

func (a app[V]) listed() reflect.Value { return reflect.ValueOf(a.program) }

// stepPrograms checks a pipeline's list. A step finds its program there by type, and a worker by name.
func stepPrograms(apps []App) (programs []stepProgram, _ error) {
	names := map[string]bool{}
	types := map[reflect.Type]bool{}
	for _, handle := range apps {
		step, ok := program.Handle(handle).App().(stepProgram)
		if !ok {
			return nil, errors.New("each of a pipeline's programs must come from NewApp")
		}
		name := step.Info().Name
		if _, nested := step.(program.PipelineApp); nested {
			return nil, fmt.Errorf("%s is a pipeline, and cannot be a step: list its programs, and call its Run", name)
		}
		if _, err := step.Configure(nil); err != nil {
			return nil, err
		}
		kind := step.listed().Type()
		if name == "" || names[name] || types[kind] {
			return nil, fmt.Errorf("each of a pipeline's programs needs a name and a type of its own, and %q (%s) has not", name, kind)
		}
		names[name] = true
		types[kind] = true
		programs = append(programs, step)
	}
	return programs, nil
}

// listedName returns the name by which workers can rebuild p.
func listedName[V any](programs []stepProgram, p Program[V]) (string, error) {
	given := reflect.ValueOf(p)
	for _, step := range programs {
		if step.listed().Type() != given.Type() {
			continue
		}
		field := differingField(reflect.Indirect(step.listed()), reflect.Indirect(given), "the value")
		if field != "" {
			return "", fmt.Errorf("%s of %T differs from that in Programs, and workers would not see it: tag it as a parameter", field, p)
		}
		return step.Info().Name, nil
	}
	return "", fmt.Errorf("the pipeline's Programs does not list %T", p)
}

// differingField names a plain value that differs and is no parameter. An update would
// read the listed one in its place, and the result would be wrong in silence.
func differingField(listed, given reflect.Value, name string) string {
	switch listed.Kind() {
	case reflect.Slice, reflect.Map, reflect.Pointer, reflect.Func:
		return ""
	case reflect.Struct:
		for i := range listed.NumField() {
			field := listed.Type().Field(i)
			if field.Tag.Get("param") != "" {
				continue
			}
			if differing := differingField(listed.Field(i), given.Field(i), "the field "+field.Name); differing != "" {
				return differing
			}
		}
		return ""
	}
	if listed.Comparable() && given.Comparable() && listed.Equal(given) {
		return ""
	}
	return name
}
