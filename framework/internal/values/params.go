package values

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

type field struct {
	program.Param
	index []int
}

// Params describes a program's parameters. Their values in it are the defaults.
func Params[P any](p P) ([]program.Param, error) {
	fields, err := fieldsOf(reflect.Indirect(reflect.ValueOf(p)))
	described := make([]program.Param, len(fields))
	for i, f := range fields {
		described[i] = f.Param
	}
	return described, err
}

func fieldsOf(structure reflect.Value) (fields []field, err error) {
	if structure.Kind() != reflect.Struct {
		return nil, nil
	}
	for _, f := range reflect.VisibleFields(structure.Type()) {
		name := f.Tag.Get("param")
		if name == "" {
			continue
		}
		value, err := structure.FieldByIndexErr(f.Index)
		if err != nil || !f.IsExported() || typeName(value) == "" {
			return nil, fmt.Errorf("parameter %s must be an exported field that holds a number, a bool or a string", name)
		}
		if slices.ContainsFunc(fields, func(other field) bool { return other.Name == name }) {
			return nil, fmt.Errorf("two fields are the parameter %s", name)
		}
		fields = append(fields, field{program.Param{Name: name, Type: typeName(value), Default: text(value), Help: f.Tag.Get("help")}, f.Index})
	}
	return fields, nil
}

func typeName(value reflect.Value) string {
	switch {
	case value.CanInt(), value.CanUint():
		return "int"
	case value.CanFloat():
		return "float"
	case value.Kind() == reflect.Bool, value.Kind() == reflect.String:
		return value.Kind().String()
	}
	return ""
}

// text is not fmt's, which would call a String method that parse cannot undo.
func text(value reflect.Value) string {
	switch {
	case value.CanInt():
		return strconv.FormatInt(value.Int(), 10)
	case value.CanUint():
		return strconv.FormatUint(value.Uint(), 10)
	case value.CanFloat():
		return strconv.FormatFloat(value.Float(), 'g', -1, value.Type().Bits())
	case value.Kind() == reflect.Bool:
		return strconv.FormatBool(value.Bool())
	}
	return value.String()
}

// WithParams returns a copy of a program with some parameters set, or the program itself if that changes none.
func WithParams[P any](p P, settings map[string]string) (P, error) {
	fields, err := fieldsOf(reflect.Indirect(reflect.ValueOf(p)))
	if err != nil || len(settings) == 0 {
		return p, err
	}
	changed := copyOf(p)
	differs := false
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		at := slices.IndexFunc(fields, func(f field) bool { return f.Name == name })
		if at < 0 {
			return p, unknown(name, fields)
		}
		if settings[name] == fields[at].Default {
			continue
		}
		differs = true
		if err := parse(changed.FieldByIndex(fields[at].index), settings[name]); err != nil {
			return p, fmt.Errorf("parameter %s is %q, and must be %s", name, settings[name], wanted[fields[at].Type])
		}
	}
	if !differs {
		return p, nil
	}
	return shapedLike(p, changed), nil
}

var wanted = map[string]string{"int": "a whole number within range", "float": "a number", "bool": "true or false"}

func unknown(name string, fields []field) error {
	if len(fields) == 0 {
		return fmt.Errorf("unknown parameter %q: this app has none", name)
	}
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.Name
	}
	return fmt.Errorf("unknown parameter %q: this app has %s", name, strings.Join(names, ", "))
}

func parse(value reflect.Value, text string) error {
	switch {
	case value.CanInt():
		n, err := strconv.ParseInt(text, 10, value.Type().Bits())
		value.SetInt(n)
		return err
	case value.CanUint():
		n, err := strconv.ParseUint(text, 10, value.Type().Bits())
		value.SetUint(n)
		return err
	case value.CanFloat():
		f, err := strconv.ParseFloat(text, value.Type().Bits())
		value.SetFloat(f)
		if math.IsNaN(f) {
			return errors.New("not a number")
		}
		return err
	case value.Kind() == reflect.Bool:
		b, err := strconv.ParseBool(text)
		value.SetBool(b)
		return err
	}
	value.SetString(text)
	return nil
}
