package graphs_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

const richGraph = `{"directed": true, "nodes": [{"id": "a", "age": 31, "zip": "007", "at": [1.5, 2]}, {"id": "b", "age": null, "zip": "<\"x\">", "at": [3]}],
"edges": [{"source": "a", "target": "b", "weight": 2, "km": 0.5, "road": "A, 1"}, {"source": "b", "target": "b", "weight": 3, "km": 4}]}`

const (
	richVertices = "; age number: a=31; zip text: a=007 b=<\"x\">; at list of numbers: a=[1.5, 2] b=[3]"
	richEdges    = "; km number: ab=0.5 bb=4; road text: ab=A, 1"
)

// These want a graph as spellWhole writes it.
var attributeCases = []readCase{
	{name: "g", text: richGraph, want: "a>b:2 b@3" + richVertices + richEdges},
	{name: "g", text: richGraph, options: flags{Keep: &graphs.AttributeNames{Vertex: []string{"AGE"}}}, want: "a>b:2 b@3; age number: a=31"},
	{name: "g", text: richGraph, options: flags{Weight: "none", Keep: &graphs.AttributeNames{Edge: []string{"km"}}}, want: "a>b b@1; km number: ab=0.5 bb=4"},
	{name: "g.csv", text: ",source,target,open,id,km\n0,a,b,True,9007199254740993,\"1,5\"\n1,b,c,False,2,NA\n", want: "a-b b-c; open boolean: ab=true bc=false; id text: ab=9007199254740993 bc=2; km number: ab=1.5"},
	{name: "g.csv", text: "source,target,km,tag\na,b,4,near\nb,a,9,far\n", options: flags{Weight: "km", Repeated: "min"}, want: "a-b:4; km number: ab=4; tag text: ab=near"},
	{name: "g.csv", text: "source,target,type,tag\na,b,Directed,x\nb,c,Undirected,y\n", want: "a>b b>c c>b; tag text: ab=x bc=y cb=y"},
	{name: "g.csv", text: "source,target,type\na,b,friend\n", want: "a-b; type text: ab=friend"},
	{name: "g", text: "a b {'tag': 'it\\'s', 'at': (1, 2), 'n': np.int64(3), 'no': None}\nb c {}\n", want: "a-b b-c; tag text: ab=it's; at list of numbers: ab=[1, 2]; n number: ab=3"},
	{name: "g", text: "1 2 5 7\n2 3 6 8\n3 4 7 9\n", options: flags{Weight: "3"}, want: "1-2:5 2-3:6 3-4:7; column4 number: 12=7 23=8 34=9"},
	{name: "g", text: `graph [ node [ id 1 label "a" pos 1.5 pos 2 graphics [ x 3 ] ] node [ id 2 label "b" ] edge [ source 1 target 2 tag "7" ] ]`, want: "a-b; pos list of numbers: a=[1.5, 2]; graphics_x number: a=3; tag text: ab=7"},
	{name: "g", text: `<graphml><key id="k" for="node" attr.name="red" attr.type="boolean"><default>0</default></key><graph><node id="a"><data key="k">1</data></node><node id="b"/></graph></graphml>`, want: "a b; red boolean: a=true b=false"},
	{name: "g", text: `<gexf><graph><attributes class="node"><attribute id="0" title="n" type="integer"/></attributes><nodes><node id="a" label="Ann"><attvalues><attvalue for="0" value="4"/></attvalues></node></nodes></graph></gexf>`, want: "a; label text: a=Ann; n number: a=4"},
}

func TestAttributesAreRead(t *testing.T) {
	for _, c := range attributeCases {
		wantWhole(t, mustRead(t, c.name, c.text, c.options), c.want)
	}
}

func TestAnAttributeThatIsNotKeptIsStillListed(t *testing.T) {
	source := mustRead(t, "g", richGraph, flags{Keep: &graphs.AttributeNames{}}).Source()
	if !slices.Equal(source.VertexAttributes, []string{"age", "zip", "at"}) || !slices.Equal(source.NumericEdgeAttributes, []string{"km"}) {
		t.Errorf("got %+v", source)
	}
}

func TestAnAttributeConvertsOrNamesTheMisfit(t *testing.T) {
	lengths, err := graphs.NewAttribute("length", []string{"80.5", "", "3"}, nil).As(graphs.NumberAttribute)
	if err != nil || lengths.Number(0) != 80.5 || lengths.Has(1) || lengths.Number(2) != 3 {
		t.Errorf("got %v", err)
	}
	if _, err := lengths.As(graphs.BoolAttribute); err == nil || !strings.Contains(err.Error(), `"80.5", which is not a boolean`) {
		t.Errorf("got %v", err)
	}
}

func TestWritingKeepsAttributesLoopsAndSides(t *testing.T) {
	rich := mustRead(t, "g", richGraph, flags{})
	twoSided := mustRead(t, "g", "1 1\n", flags{Bipartite: true})
	for _, format := range []string{"graphml", "gexf", "gml", "nodelink", "csv", "tsv", "jsonl", "parquet"} {
		holdsVertices := graphs.SavesGraph("-", graphs.WriteOptions{Format: format})
		back, notes := throughFormat(t, rich, format)
		if holdsVertices {
			wantWhole(t, back, "a>b:2 b@3"+richVertices+richEdges)
			back, _ = throughFormat(t, twoSided, format)
			if !back.Bipartite() || back.Side(1) != 1 {
				t.Errorf("%s lost the sides", format)
			}
		} else {
			wantWhole(t, back, "a>b:2 b@3"+richEdges)
		}
		if holdsVertices != (len(notes) == 0) {
			t.Errorf("%s: the notes are %q", format, notes)
		}
	}
}

func throughFormat(t *testing.T, g *graphs.Graph, format string) (*graphs.Graph, []string) {
	t.Helper()
	var file bytes.Buffer
	notes, err := graphs.Write(&file, g, graphs.WriteOptions{Format: format})
	if err != nil {
		t.Fatal(err)
	}
	return mustRead(t, "g."+format, file.String(), flags{}), notes
}

func writeFiles(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestAVertexTableJoins(t *testing.T) {
	const edges = "user,item\n1,2\n"
	for _, c := range []readCase{
		{text: "Id,Label,group\n2,Jon,1\n3,Kai,\n1,Ida,2\n", want: "1-2 3; Label text: 1=Ida 2=Jon 3=Kai; group number: 1=2 2=1"},
		{text: "name,personId:ID(P),age:int\nIda,1,30\nJon,2,40\n", want: "1-2; name text: 1=Ida 2=Jon; age number: 1=30 2=40"},
		{text: ",who,age\n0,2,30\n1,1,40\n", want: "1-2; age number: 1=40 2=30"},
		{text: "1 7\n2 8\n", want: "1-2; column2 number: 1=7 2=8"},
		{text: "{\"age\": 3, \"id\": 1}\n{\"id\": 2}\n", want: "1-2; age number: 1=3"},
		{text: "id\n1\n9\n", want: "1-2 9", note: `no row for 1 of the vertices, such as "2"`},
		{text: "id,x\n1,1\n2,2\n3,3\n4,?\n", want: "1-2 3 4; x text: 1=1 2=2 3=3 4=?", note: `is text because of values such as "?"`},
		{text: "id,x\n1,1\n2,2\nTotal,3\n", want: "1-2 Total; x number: 1=1 2=2 Total=3", note: "sums the others up"},
		{text: "id,x\n1,1\n1,2\n", note: `v:3: vertex "1" has a row already`},
		{text: "item,year\n2,1999\n5,2001\n", options: flags{Bipartite: true}, want: "user:1-item:2 item:5; year number: item:2=1999 item:5=2001"},
		{text: "id,x\n1,1\n", options: flags{Bipartite: true}, note: "could be on either side"},
	} {
		c.options.VertexTable = filepath.Join(writeFiles(t, map[string]string{"v": c.text}), "v")
		g, err := graphs.Read(strings.NewReader(edges), "g.csv", c.options)
		if err != nil {
			c.check(t, g, err)
			continue
		}
		wantWhole(t, g, c.want)
		if notes := strings.Join(g.Source().Notes, "\n"); !strings.Contains(notes, c.note) {
			t.Errorf("%q: the notes are %q", c.text, notes)
		}
	}
}

func TestEdgeResultsAndFields(t *testing.T) {
	g := mustRead(t, "g", "a b\nb c\nc c\n", flags{Directed: true})
	index := func(dst []byte, i int) []byte {
		if i == 1 {
			return dst
		}
		return strconv.AppendInt(dst, int64(i), 10)
	}
	plain := &graphs.Values{Kind: graphs.IntegerValues, Append: index}
	parts := &graphs.Values{Append: func(dst []byte, _ int) []byte { return append(dst, "whole"...) }, Fields: []graphs.Field{
		{Name: "n", Kind: graphs.IntegerValues, Append: func(dst []byte, i int) []byte { return strconv.AppendInt(dst, int64(i), 10) }},
		{Name: "odd", Kind: graphs.BoolValues, Append: func(dst []byte, i int) []byte { return strconv.AppendBool(dst, i%2 == 1) }},
	}}
	for _, c := range []struct {
		options graphs.WriteOptions
		want    string
	}{
		{graphs.WriteOptions{EdgeValues: plain}, "a\tb\t0\nc\tc\t2\n"},
		{graphs.WriteOptions{EdgeValues: plain, Format: "csv"}, "source,target,value\na,b,0\nc,c,2\n"},
		{graphs.WriteOptions{EdgeValues: plain, Format: "edgelist"}, "a b 0\nc c 2\n"},
		{graphs.WriteOptions{EdgeValues: plain, Format: "json"}, "[\n  {\"source\": \"a\", \"target\": \"b\", \"value\": 0},\n"},
		{graphs.WriteOptions{EdgeValues: plain, Values: parts, Format: "graphml"}, `<edge source="a" target="b"><data key="e0">0</data></edge>`},
		{graphs.WriteOptions{Values: parts, Format: "csv"}, "vertex,n,odd\na,0,false\nb,1,true\n"},
		{graphs.WriteOptions{Values: parts, Format: "json"}, `"b": {"n": 1, "odd": true}`},
		{graphs.WriteOptions{Values: parts}, "a\twhole\n"},
	} {
		var out strings.Builder
		if _, err := graphs.Write(&out, g, c.options); err != nil || !strings.Contains(out.String(), c.want) {
			t.Errorf("%s: got %q, %v; wanted %q", c.options.Format, out.String(), err, c.want)
		}
	}
	var file bytes.Buffer
	if _, err := graphs.Write(&file, g, graphs.WriteOptions{EdgeValues: parts, Format: "parquet"}); err != nil {
		t.Fatal(err)
	}
	wantWhole(t, mustRead(t, "g", file.String(), flags{}), "a-b b-c c@1; n number: ab=0 bc=1 cc=2; odd boolean: ab=false bc=true cc=false")
}

func TestWritingInParallelGivesTheSameBytes(t *testing.T) {
	g := generated(graphs.Grid(150, 150))
	var written [2]strings.Builder
	for i, concurrent := range []bool{false, true} {
		values := &graphs.Values{Kind: graphs.IntegerValues, Concurrent: concurrent}
		values.Append = func(dst []byte, v int) []byte { return strconv.AppendInt(dst, int64(v), 10) }
		for _, o := range []graphs.WriteOptions{{Values: values}, {EdgeValues: values, Format: "csv"}} {
			if _, err := graphs.Write(&written[i], g, o); err != nil {
				t.Fatal(err)
			}
		}
	}
	if lines := strings.Count(written[1].String(), "\n"); written[0].String() != written[1].String() || lines != g.NumVertices()+1+g.NumEdges() {
		t.Errorf("the two differ, or %d lines are wrong", lines)
	}
}
