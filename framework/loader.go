package framework

import (
	"bytes"
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/sanguine-graph/sanguine/framework/internal/values"
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// headerReach is how far into a file its header is looked for.
const headerReach = 16 << 10

// loadingProgram hands a [Loader] to the command line.
type loadingProgram[V any] struct {
	*typedProgram[V]
	loader Loader[V]
}

func (l loadingProgram[V]) Recognizes(file *textfile.File, o table.Options) bool {
	columns, err := columnsOf(l.loader)
	if err != nil || slices.ContainsFunc(columns, func(c table.Column) bool { return c.Chosen != "" }) {
		return true // and LoadTable reports the error
	}
	head := file.Peek(headerReach)
	if len(head) >= headerReach {
		head = head[:bytes.LastIndexByte(head[:headerReach], '\n')+1]
	}
	return slices.ContainsFunc(columns[0].Names, func(name string) bool {
		sample, err := textfile.New(bytes.NewReader(head), file.Name(), "utf-8")
		if err != nil {
			return false
		}
		defer sample.Close()
		_, err = table.New(sample, o, table.Column{Names: []string{name}, Chosen: name, Numeric: columns[0].Numeric})
		return err == nil
	})
}

func (l loadingProgram[V]) LoadTable(file *textfile.File, o table.Options) (program.Loaded, error) {
	loaded, err := load(file, o, l.loader)
	if err != nil {
		return program.Loaded{}, err
	}
	suited, err := values.Params(loaded.Program)
	return program.Loaded{Input: program.Input{Graph: loaded.Graph, Values: loaded.Input}, Params: suited, Notes: loaded.Notes}, err
}

func load[V any](file *textfile.File, o table.Options, loader Loader[V]) (loaded *Loaded[V], err error) {
	columns, err := columnsOf(loader)
	if err != nil {
		return nil, err
	}
	t := &Table{}
	if t.rows, err = table.New(file, o, columns...); err != nil {
		return nil, err
	}
	err = program.Guard(func() (err error) {
		loaded, err = loader.Load(t)
		return err
	})
	if err = cmp.Or(t.err, t.rows.Err(), err); err != nil {
		return nil, err
	}
	if loaded == nil || loaded.Graph == nil || reflect.TypeOf(loaded.Program) != reflect.TypeOf(loader) {
		return nil, fmt.Errorf("the method Load of %T must return a Graph, and a Program of its own type", loader)
	}
	loaded.Notes = slices.Concat(file.Notes(), t.rows.Notes(), loaded.Notes)
	return loaded, nil
}

func columnsOf[V any](loader Loader[V]) (columns []table.Column, err error) {
	declared, err := values.Params(loader)
	if err != nil {
		return nil, err
	}
	for _, c := range loader.Columns() {
		column := table.Column{Names: c.Names, Numeric: c.Numeric}
		if at := slices.IndexFunc(declared, func(p program.Param) bool { return p.Name == c.Param }); at >= 0 {
			column.Chosen, column.Flag = declared[at].Default, "--param "+c.Param+"=COLUMN"
		} else if c.Param != "" {
			return nil, fmt.Errorf("a column of %T is picked by the parameter %q, which it does not have", loader, c.Param)
		}
		columns = append(columns, column)
	}
	if len(columns) == 0 || slices.ContainsFunc(columns, func(c table.Column) bool { return len(c.Names) == 0 }) {
		return nil, fmt.Errorf("the method Columns of %T must return columns that each have a name", loader)
	}
	return columns, nil
}
