package framework_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
	"github.com/sanguine-graph/sanguine/internal/table"
	"github.com/sanguine-graph/sanguine/internal/textfile"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// chain joins each row's city to the last row's.
type chain struct {
	idle
	City string `param:"city"`
	Rows int    `param:"rows"`
}

func (chain) Columns() []framework.Column {
	return []framework.Column{{Names: []string{"city", "town"}, Param: "city"}, {Names: []string{"size"}, Numeric: true}}
}

func (c chain) Load(rows *framework.Table) (*framework.Loaded[int], error) {
	b := graphs.NewBuilder(false)
	sizes := []float64{}
	for ; rows.Next(); c.Rows++ {
		v := b.AddVertex(rows.Text(0))
		b.AddEdge(max(v-1, 0), v)
		sizes = append(sizes, rows.Number(1))
	}
	g, err := b.Build()
	return &framework.Loaded[int]{Graph: g, Input: sizes, Program: c}, err
}

func TestLoadTable(t *testing.T) {
	path := filepath.Join(t.TempDir(), "cities.csv")
	for text, want := range map[string]string{
		"Size;Town\n1,5;Bath\n;York\n":        "York [1.5 NaN] 2",
		"Bath,1\nYork,\nEly,\n":               "York [1 NaN NaN] 3",
		"city,size\nBath,1\nYork,2\nEly,?!\n": "cities.csv:4:",
	} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		loaded, err := framework.LoadTable(path, chain{})
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(loaded.Graph.Name(1), " ", loaded.Input, loaded.Program.(chain).Rows)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestALoaderTakesOnlyItsOwnTables(t *testing.T) {
	for _, c := range []struct {
		text, city string
		want       bool
	}{
		{"size,Town\n1,Bath\n", "", true},
		{"# A title\ncity\tsize\n" + strings.Repeat("Bath\t1\n", 5000), "", true},
		{"source,target\nBath,York\n", "", false},
		{"1 2\n2 3\n", "", false},
		{"", "", false},
		{"Bath 1\n", "1", true},
		{"Bath,1\nYork,2\n", "", true},
		{"Bath,1\nYork,\nEly,\n", "", true},
		{"51.4;1,5\n53.9;2\n", "", true},
		{"Bath York\nYork Ely\n", "", false},
		{"1.0 2.0\n2.0 3.0\n", "", false},
		{"p edge 2 1\ne 1 2\n", "", false},
	} {
		configured, err := program.Handle(framework.NewApp("chain", "", chain{})).App().Configure(map[string]string{"city": c.city})
		if err != nil {
			t.Fatal(err)
		}
		file, err := textfile.New(strings.NewReader(c.text), "input", "")
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := configured.(program.TableLoader).Recognizes(file, table.Options{}); got != c.want || file.Line() > 0 {
			t.Errorf("%.30q: got %t at line %d, want %t with nothing consumed", c.text, got, file.Line(), c.want)
		}
	}
}
