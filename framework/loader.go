package framework

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/sanguine-graph/sanguine/framework/internal/values"
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

const (
	// loadedFieldsParam carries to the workers what Load set in fields that are no parameters.
	loadedFieldsParam = "(loaded fields)"
	// mostLoadedBytes keeps a job's description well inside one NATS message.
	mostLoadedBytes = 256 << 10
)

// loadingProgram hands a [Loader] to the command line.
type loadingProgram[V any] struct {
	*typedProgram[V]
	loader Loader[V]
}

func (l loadingProgram[V]) LoadTable(file *textfile.File, o table.Options) (program.Loaded, error) {
	before := values.FieldsOf(l.loader)
	loaded, err := load(file, o, l.loader)
	if err != nil {
		return program.Loaded{}, err
	}
	params, err := values.Params(loaded.Program)
	if err != nil {
		return program.Loaded{}, err
	}
	fields, err := values.FieldsOf(loaded.Program).ChangesFrom(before)
	switch {
	case err != nil:
		return program.Loaded{}, fmt.Errorf("what the method Load of %T sets must reach the workers, and %w", l.loader, err)
	case len(fields) > mostLoadedBytes:
		return program.Loaded{}, fmt.Errorf("the method Load of %T set %s of fields, and a job holds at most %s; put what each vertex needs in the Graph or the Input",
			l.loader, humanize.IBytes(uint64(len(fields))), humanize.IBytes(mostLoadedBytes))
	case len(fields) > 0:
		params = append(params, program.Param{Name: loadedFieldsParam, Default: base64.StdEncoding.EncodeToString(fields)})
	}
	return program.Loaded{Input: program.Input{Graph: loaded.Graph, Values: loaded.Input}, Params: params, Notes: loaded.Notes}, nil
}

// withLoadedFields gives a program the fields that its Load set when the job was submitted.
func withLoadedFields[V any](p Program[V], param string) (Program[V], error) {
	if param == "" {
		return p, nil
	}
	fields, err := base64.StdEncoding.DecodeString(param)
	if err != nil {
		return nil, fmt.Errorf("the fields that Load set are damaged: %w", err)
	}
	return values.WithChanges(p, fields)
}

func load[V any](file *textfile.File, o table.Options, loader Loader[V]) (loaded *Loaded[V], err error) {
	columns, err := columnsOf(loader)
	if err != nil {
		return nil, err
	}
	var notes []string
	if bare := sampleOf(file, o).asBareTable(columns); bare != nil && !anyChosen(columns) {
		o = bare.options
		columns = bare.columns
		notes = append(notes, file.Name()+" has no header, so its columns were read as "+columnNames(columns))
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
	loaded.Notes = slices.Concat(file.Notes(), notes, t.rows.Notes(), loaded.Notes)
	return loaded, nil
}

func columnNames(columns []table.Column) string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = column.Names[0]
	}
	return strings.Join(names, ", ")
}

func columnsOf[V any](loader Loader[V]) (columns []table.Column, err error) {
	declared, err := values.Params(loader)
	if err != nil {
		return nil, err
	}
	for _, c := range loader.Columns() {
		column := table.Column{Names: c.Names, Numeric: c.Numeric}
		if at := slices.IndexFunc(declared, func(p program.Param) bool { return p.Name == c.Param }); at >= 0 {
			column.Chosen = declared[at].Default
			column.Flag = "--param " + c.Param + "=COLUMN"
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
