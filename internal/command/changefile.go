package command

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// changeHeadBytes is how much of a change file tells its form.
const changeHeadBytes = 64 << 10

// The columns of a table of changes.
const (
	opColumn = iota
	sourceColumn
	targetColumn
	weightColumn
)

var opHeader = table.Column{Names: []string{"op", "operation"}}

// readChanges reads a change file in any of its forms: a table with an op column, lines, or a graph to add.
func (t *tool) readChanges(path string, flags graphFlags, directed bool) ([]job.Operation, error) {
	options := flags.tableOptions()
	if err := options.Validate(); err != nil {
		return nil, err
	}
	file, err := textfile.Open(path, flags.Encoding)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	head := file.Peek(changeHeadBytes)
	lines := lineParser{options}
	switch header := opHeaderLine(head, options); {
	case flags.Format == "" && header != "":
		flags.Delimiter = cmp.Or(flags.Delimiter, delimiterOfHeader(header))
		return t.readChangeTable(file, flags)
	case flags.Format == "" && lines.recognizes(string(head)):
		operations, err := lines.readAll(file)
		t.note(file.Notes()...)
		return operations, err
	}
	bothWays := directed && flags.Undirected
	flags.Directed = directed && !bothWays
	flags.Undirected = !flags.Directed
	flags.Keep = &graphs.AttributeNames{}
	g, err := t.loadOpenGraph(file, path, flags)
	if err != nil {
		return nil, err
	}
	return additionsOf(g, bothWays), nil
}

// opHeaderLine returns the header that names an op column, if any. It looks at a few rows, since a title may stand above.
func opHeaderLine(head []byte, options table.Options) string {
	const titleRows = 5
	lines := lineParser{options}
	rows := 0
	for line := range strings.Lines(string(head)) {
		if rows == titleRows || options.Header == "no" || lines.startsWithOp(line) {
			break
		}
		top := table.NewGlance([]byte(line), false, options).Top()
		if len(top) > 1 && opHeader.Find(top) >= 0 && !slices.ContainsFunc(top, table.IsNumber) {
			return line
		}
		rows += min(len(top), 1)
	}
	return ""
}

// delimiterOfHeader returns "" for blanks. The rows would mislead, since many have empty cells.
func delimiterOfHeader(header string) string {
	for _, delimiter := range []string{"\t", ";", ",", "|"} {
		cells, _ := table.Split([]byte(strings.TrimSpace(header)), delimiter)
		if slices.ContainsFunc(cells, func(cell []byte) bool { return opHeader.Find([]string{string(cell)}) == 0 }) {
			return delimiter
		}
	}
	return ""
}

// recognizes is eager, since a file of changes with a slip in it must not pass for an edge list.
func (p lineParser) recognizes(head string) bool {
	first := true
	for line := range strings.Lines(head) {
		line = strings.TrimSpace(line)
		if p.isComment(line) {
			continue
		}
		signed := strings.IndexAny(line, "+-") == 0
		if first && (signed || p.startsWithOp(line)) || signed && p.startsWithOp(line) {
			return true
		}
		first = false
	}
	return first
}

func (p lineParser) readAll(file *textfile.File) (operations []job.Operation, _ error) {
	for line, ok := file.ReadLine(); ok; line, ok = file.ReadLine() {
		operation, found, err := p.parse(string(line))
		if err != nil {
			return nil, file.Errorf("%w", err)
		}
		if found {
			operations = append(operations, operation)
		}
	}
	return operations, file.Err()
}

func changeColumns(flags graphFlags) []table.Column {
	columns := []table.Column{
		opColumn:     opHeader,
		sourceColumn: {Names: table.SourceHeaders, Chosen: flags.Source, Flag: "--source"},
		targetColumn: {Names: table.TargetHeaders, Chosen: flags.Target, Flag: "--target", Sparse: true},
		weightColumn: {Names: table.WeightHeaders, Chosen: flags.Weight, Flag: "--weight", Numeric: true, Optional: true},
	}
	columns[sourceColumn].Sparse = flags.Bipartite // a vertex of the second side stands in its own column
	if flags.Weight == "none" {
		return columns[:weightColumn]
	}
	return columns
}

func (t *tool) readChangeTable(file *textfile.File, flags graphFlags) (operations []job.Operation, _ error) {
	options := flags.tableOptions()
	rows, err := table.New(file, options, changeColumns(flags)...)
	if err != nil {
		return nil, err
	}
	if rows.Header() == nil {
		return nil, file.ErrorAt(0, "found an op column, but not its table's header; pass --header yes")
	}
	for rows.Next() {
		operation, err := operationInRow(rows, flags)
		if err != nil {
			return nil, err
		}
		operations = append(operations, operation)
	}
	t.note(append(file.Notes(), rows.Notes()...)...)
	return operations, rows.Err()
}

func operationInRow(rows *table.Reader, flags graphFlags) (o job.Operation, err error) {
	removes, ok := parseOp(rows.Text(opColumn))
	if !ok {
		return o, rows.Errorf("the op %s is none of +, -, add and remove", textfile.Quote(rows.Text(opColumn)))
	}
	nameIn := func(column int) string {
		name := rows.Text(column)
		if name != "" && flags.Bipartite {
			return rows.Header()[rows.Place(column)] + ":" + name
		}
		return name
	}
	source := nameIn(sourceColumn)
	target := nameIn(targetColumn)
	if source == "" || target == "" {
		o = job.NewOperation(removes, cmp.Or(source, target), "")
	} else {
		o = job.NewOperation(removes, source, target)
	}
	o.Weighted = o.Op == job.AddEdge && flags.Weight != "none" && !rows.Missing(weightColumn)
	if o.Weighted {
		if o.Weight, err = rows.Float(weightColumn); err != nil {
			return o, err
		}
	}
	if err := o.Check(); err != nil {
		return o, rows.Errorf("%w", err)
	}
	return o, nil
}

// additionsOf returns what adds a graph to a job's. With bothWays, each of its edges stands for two arcs.
func additionsOf(g *graphs.Graph, bothWays bool) (operations []job.Operation) {
	add := func(from, to int, weight float64) {
		operations = append(operations, job.Operation{Op: job.AddEdge, From: g.Name(from), To: g.Name(to), Weight: weight, Weighted: g.Weighted()})
	}
	for edge := range g.Edges() {
		add(edge.From, edge.To, edge.Weight)
		if bothWays {
			add(edge.To, edge.From, edge.Weight)
		}
	}
	for v := range g.NumVertices() {
		if weight, loops := g.SelfLoop(v); loops {
			add(v, v, weight)
		} else if g.Degree(v) == 0 {
			operations = append(operations, job.Operation{Op: job.AddVertex, From: g.Name(v)})
		}
	}
	return operations
}
