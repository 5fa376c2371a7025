package framework_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// census keeps what it loads in fields that are no parameters.
type census struct {
	idle
	Fault string `param:"fault"`

	total float64
	sizes map[string]float64
	scale func(float64) float64
	bulk  []byte
	last  *string
}

func (*census) Columns() []framework.Column {
	return []framework.Column{{Names: []string{"city"}}, {Names: []string{"size"}, Numeric: true}}
}

func (c *census) Load(rows *framework.Table) (*framework.Loaded[int], error) {
	b := graphs.NewBuilder(false)
	for rows.Next() {
		b.AddVertex(rows.Text(0))
		c.sizes[rows.Text(0)] = c.scale(rows.Number(1))
		c.total += rows.Number(1)
	}
	switch c.Fault {
	case "pointer":
		c.last = new("York")
	case "bulk":
		c.bulk = make([]byte, 1<<20)
	}
	g, err := b.Build()
	return &framework.Loaded[int]{Graph: g, Program: c}, err
}

func (c *census) Validate(*graphs.Graph) error {
	return fmt.Errorf("%v %v %v %v", c.total, c.sizes, len(c.bulk), c.last)
}

// censusApp is what each process of a fleet starts with.
func censusApp() program.App {
	p := &census{sizes: map[string]float64{}, scale: func(x float64) float64 { return 10 * x }}
	return program.Handle(framework.NewApp("census", "", p)).App()
}

func loadCensus(t *testing.T, fault string) (program.Loaded, error) {
	t.Helper()
	configured, err := censusApp().Configure(map[string]string{"fault": fault})
	if err != nil {
		t.Fatal(err)
	}
	file, err := textfile.New(strings.NewReader("Bath,1\nYork,2\n"), "input", "")
	if err != nil {
		t.Fatal(err)
	}
	return configured.(program.TableLoader).LoadTable(file, table.Options{})
}

func TestWhatALoaderSetsReachesAnotherProcess(t *testing.T) {
	loaded, err := loadCensus(t, "")
	if err != nil {
		t.Fatal(err)
	}
	if notes := fmt.Sprint(loaded.Notes); !strings.Contains(notes, "no header, so its columns were read as city, size") {
		t.Errorf("the notes are %s", notes)
	}
	params := map[string]string{}
	for _, param := range loaded.Params {
		params[param.Name] = param.Default
	}
	worker, err := censusApp().Configure(params)
	if err != nil {
		t.Fatal(err)
	}
	const want = "3 map[Bath:10 York:20] 0 <nil>"
	if _, got := worker.Start(loaded.Input); fmt.Sprint(got) != want {
		t.Errorf("the worker's program holds %v, want %s", got, want)
	}
}

func TestALoaderCannotSetWhatAJobCannotHold(t *testing.T) {
	for fault, want := range map[string]string{"pointer": "census.last cannot be stored", "bulk": "at most 256 KiB"} {
		if _, err := loadCensus(t, fault); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
