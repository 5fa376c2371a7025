package graphs_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

// spell writes a graph as "a-b:2 b>c lonely": its edges, then the vertices
// that have none.
func spell(g *graphs.Graph) string {
	var parts []string
	for e := range g.Edges() {
		part := g.Name(e.From) + map[bool]string{true: ">", false: "-"}[g.Directed()] + g.Name(e.To)
		if g.Weighted() {
			part += fmt.Sprint(":", e.Weight)
		}
		parts = append(parts, part)
	}
	for v := range g.NumVertices() {
		if g.Degree(v) == 0 {
			parts = append(parts, g.Name(v))
		}
	}
	return strings.Join(parts, " ")
}

type flags = graphs.ReadOptions

// A readCase wants a graph as spell writes it, with note in its notes, or with
// none if note is empty. If want is empty, it wants an error that holds note.
type readCase struct {
	name, text string
	options    flags
	want, note string
}

func (c readCase) check(t *testing.T, g *graphs.Graph, err error) {
	t.Helper()
	if err != nil {
		if c.want != "" || !strings.Contains(err.Error(), c.note) {
			t.Errorf("%s %.80q: got error %q, wanted %q %q", c.name, c.text, err, c.want, c.note)
		}
		return
	}
	notes := strings.Join(g.Source().Notes, "\n")
	if c.want == "" || spell(g) != c.want || !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
		t.Errorf("%s %.80q: got %.200q %q, wanted %q %q", c.name, c.text, spell(g), notes, c.want, c.note)
	}
}

func runReadCases(t *testing.T, cases []readCase) {
	t.Helper()
	for _, c := range cases {
		g, err := graphs.Read(strings.NewReader(c.text), c.name, c.options)
		c.check(t, g, err)
	}
}

var edgeListCases = []readCase{
	{"g", "1 2\n2 3\n007 7\n7 18446744073709551615\n", flags{}, "1-2 2-3 007-7 7-18446744073709551615", ""},
	{"g", "1 2\n2\t3\n 3   4 \n\n4 5 # why\n5 6", flags{}, "1-2 2-3 3-4 4-5 5-6", ""},
	{"g", "a b 1\nb a 2.5\nc c 9\n", flags{}, "a-b:2.5 c", ""},
	{"g", "a b 1\nb a 2.5\n", flags{Directed: true}, "a>b:1 b>a:2.5", ""},
	{"g", "1 2 0,5\n2 3 1,25\n", flags{}, "1-2:0.5 2-3:1.25", ""},
	{"g", "a b {'weight': 2}\nb c {'weight': 1e-3}\na b {}\n", flags{}, "a-b:2 b-c:0.001", "weigh 1"},
	{"g", `a b {'note': "it's, 'weight': 9}", 'sub': {'weight': 8}, 'weight': np.float64(1.5)}`, flags{}, "a-b:1.5", ""},
	{"g", "a b {'weight': 2, 'km': 7}\n", flags{Weight: "km"}, "a-b:7", ""},
	{"g", "a b {'weight': 2}\n", flags{Weight: "km"}, "", `no edge has the weight "km"`},
	{"g", "a b {}\nb c {'weight': 2\n", flags{}, "", "g:2: "},
	{"g", "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", flags{}, "(0, 0)-(0, 1) (0, 1)-(1, 1)", ""},
	{"g", "0,0 0,1\n0,1 1,1\n", flags{}, "0,0-0,1 0,1-1,1", ""},
	{"g", "New York,Boston,{'weight': 2, 'x': 1}\n", flags{}, "New York-Boston:2", ""},
	{"g", "Route 66,Route 5\nRoute 5,Route 9\n", flags{}, "Route 66-Route 5 Route 5-Route 9", "--delimiter space"},
	{"g", "a,b c {}\n", flags{}, "a,b-c", ""},
	{"g", "a::b::2\n", flags{}, "a-b:2", `split at "::"`},
	{"g", "1 -> 2\n2 -> 3\n", flags{}, "1-2 2-3", `split at " -> "`},
	{"g", "aXb\n", flags{Delimiter: "X"}, "a-b", ""},
	{"g", "\"Ann Lee\" \"Bob\" 2\n", flags{}, "Ann Lee-Bob:2", ""},
	{"g", "\"q\" b {}\n\"r b {}\n", flags{}, `"q"-b b-"r`, ""},
	{"g", "a b,x\na\u00a0b,x\n", flags{}, "a b-x x-a\u00a0b", "look alike"},
	{"g", "New York Boston\n", flags{}, "", "--delimiter"},
	{"g", "a b red\n", flags{Weight: "none"}, "a-b", ""},
	{"g", "1 2 3 1700000000\n", flags{}, "1-2:3", "the third was read as the weight"},
	{"g", "9 1 2 5\n", flags{Source: "2", Target: "3", Weight: "4"}, "1-2:5", ""},
	{"g", "1 2\n2 3\n4\n", flags{}, "", "g:3: "},
	{"g", "# only a comment\n", flags{}, "", "holds no vertex"},
	{"g", "a b\n", flags{Directed: true, Undirected: true}, "", "contradict"},
	{"g", "a b\n", flags{Format: "xls"}, "", "the formats are edgelist, csv"},

	// Comments, and names that look like them.
	{"g", "% one\n#two\n#From To\n1 2\n% three\n2 3\n", flags{}, "1-2 2-3", ""},
	{"g", "C# F#\na#b C#\n", flags{}, "C#-F# C#-a#b", ""},
	{"g", "a b {}\n#tag a {}\n", flags{}, "a-b a-#tag", "line 2 was read as a row"},
	{"g", "1 2\n#2 3\n", flags{}, "1-2", "line 2 was skipped as a comment"},
	{"g", "a #tag\n#tag b\n", flags{}, "", "g:2: this may be a comment or a row"},
	{"g", "a #tag\n#tag b\n", flags{Comment: "none"}, "a-#tag #tag-b", ""},
	{"g", "# Directed graph\n# Nodes: 9 Edges: 1\n1\t2\n", flags{}, "1-2", "declares 9 vertices"},

	// First lines that are, or only look like, headers and size lines.
	{"g", "source target\n1 2\n", flags{}, "1-2", ""},
	{"g", "u v\nv w\n", flags{}, "u-v v-w", ""},
	{"g", "source target {}\ntarget x {}\n", flags{}, "source-target target-x", ""},
	{"g", "from to\nto be\n", flags{}, "", "g:1: \"from\", \"to\" looks like a header"},
	{"g", "from to\nto be\n", flags{Header: "no"}, "from-to to-be", ""},
	{"g", "a b\nfrom to\nc d\n", flags{}, "", "--header"},
	{"g", "left right\n1 2\n", flags{}, "", "--header yes or --header no"},
	{"g", "left right\n1 2\n", flags{Header: "yes"}, "1-2", ""},
	{"g", "root 1\n1 2\n", flags{}, "root-1 1-2", ""},
	{"g.edges", "% net\n3 3 2\n1 2\n2 3\n", flags{}, "1-2 2-3", "line 2 was read as a size line"},
	{"g.mtx", "3 3 2\n1 2\n2 3\n", flags{}, "1-2 2-3", "size line"},
	{"g.edges", "3 3 7\n1 2\n2 3\n", flags{}, "", "declares 7 edges, but 2 follow"},
	{"g", "4 2\n1 2\n3 4\n", flags{}, "", "g:1: this may be an edge, or a size line"},
	{"g", "4 2\n1 2\n3 4\n", flags{Header: "yes"}, "1-2 3-4", ""},
	{"g.edgelist", "4 2\n1 2\n3 4\n", flags{}, "4-2 4-3 2-1", "line 1 was read as an edge"},
	{"g", "3 3 2\n1 2 0.5\n2 3 0.5\n", flags{}, "", "size line"},
	{"g", "3 2\n1 2 5\n2 3 6\n", flags{}, "1-2:5 2-3:6", "size line"},
	{"g", "0 1\n1 2 3\n2 3 1\n", flags{}, "", "--format adjlist"},
	{"g.edgelist", "0 1\n1 2 3\n", flags{}, "0-1:1 1-2:3", "weigh 1"},
}

var edgeTableCases = []readCase{
	{"g.csv", "Source,Target,Type,Id,Weight\na,b,Directed,0,2\nb,c,Undirected,1,3\n", flags{}, "a>b:2 b>c:3 c>b:3", ""},
	{"g.csv", "Source,Target,Type\na,b,Directed\nb,a,Directed\n", flags{Undirected: true}, "a-b", ""},
	{"g.csv", ",source,target\n0,5,6\n1,6,7\n", flags{}, "5-6 6-7", ""},
	{"g.csv", ",0,1\n0,5,6\n1,6,7\n", flags{}, "5-6 6-7", "was read as the source"},
	{"g.csv", "Weight,Target,Source\n2,b,a\n", flags{Directed: true}, "a>b:2", ""},
	{"g.csv", "when,payer,payee,sum\nx,ann,bob,3\n", flags{Source: "PAYER", Target: "payee", Weight: "sum"}, "ann-bob:3", ""},
	{"g.csv", "payer,payee\nann,bob\n", flags{Source: "nobody", Header: "yes"}, "", `no column "nobody" among "payer", "payee"`},
	{"g.csv", "ann,bob\nbob,cy\n", flags{}, "ann-bob bob-cy", ""},
	{"g.csv", "person,friend\nann,bob\nbob,cy\n", flags{}, "", "g.csv:1: \"person\", \"friend\" may be a header"},
	{"g.csv", "person,friend\n1,2\n", flags{}, "1-2", "taken for a header"},
	{"g.csv", "ann,bob,oops\nbob,cy,2\n", flags{}, "", "looks like a header"},
	{"g.csv", "source,target\n#go,#rust\n", flags{}, "#go-#rust", "line 2 was read as a row"},
	{"g.csv", "source,target,weight\na,b,1,5\n", flags{}, "", "g.csv:2: the row has 4 fields"},
	{"g.csv", "source,target\n\"a,b\nc,d\n", flags{}, "", "g.csv:2: a quote opens here"},
	{"g.tsv", "source\ttarget\tweight\nAnn Lee\tb, c\t\nb, c\td\t2\n", flags{}, "Ann Lee-b, c:1 b, c-d:2", "weigh 1"},
	{"g", "Source;Target;Weight\na;b;1,234\n", flags{}, "", "--decimal"},
	{"g", "Source;Target;Weight\na;b;1,234\n", flags{Decimal: "comma"}, "a-b:1.234", ""},
}

const (
	graphMLTop = `<graphml><key id="w" for="edge" attr.name="weight"><default>4</default></key><graph edgedefault="undirected">`
	mtxTop     = "%%MatrixMarket matrix "
)

var formatCases = []readCase{
	{"g.adjlist", "a b c # why\nb\nd\nC# a\n", flags{}, "a-b a-c a-C# d", ""},
	{"g.adjlist", "Ann Lee,Bob,Cy\nBob,Cy\nCy\n", flags{}, "Ann Lee-Bob Ann Lee-Cy Bob-Cy", "split at"},
	{"g.adjlist", "a #b\n#b c\n", flags{}, "", "g.adjlist:2: this may be a comment"},
	{"g.adjlist", "a 2\nb {'weight': 2}\nc {'weight': 3}\nd 0\n", flags{}, "a-b:2 a-c:3 d", ""},
	{"g.adjlist", "a 2\nb {}\n", flags{}, "", "declares 2 neighbours"},

	{"g", "Creator \"x\"\ngraph\n[\n directed 1 # yes\n edge [ source 2 target 1 value 3 ]\n node [ id 1 label \"a&amp;b\" g [ x 1 ] ] node [ id 2 label \"&#233;\" ] ]", flags{}, "é>a&b:3", ""},
	{"g.gml", `graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] ]`, flags{}, "1 2", "named by their ids"},
	{"g.gml", "graph [ node [ id 1 label \"x\" ]\nedge [ source 1 target 2 ] ]", flags{}, "", `g.gml:2: an edge refers to node "2"`},
	{"g.gml", "graph [ node [ id 1 ]\nnode [ id 1 ] ]", flags{}, "", `g.gml:2: node "1" is declared twice`},
	{"g.gml", "graph [ node [ id 1 ]", flags{}, "", "the file ends"},
	{"g.gml", "graph [ node [ id 1 ] ]", flags{Source: "a"}, "", "the gml format has none"},

	{"g", graphMLTop + `<edge source="b" target="a"/><node id="a"/><node id="b"><graph><node id="c"/></graph></node></graph></graphml>`, flags{}, "a-b:4 c", ""},
	{"g", graphMLTop + `<edge source="a" target="b" directed="true"><data key="w">2</data></edge><edge source="b" target="c"/></graph></graphml>`, flags{}, "a>b:2 b>c:4 c>b:4", "not declared"},
	{"g", "<?xml version='1.0' encoding='ISO-8859-1'?>" + graphMLTop + "<node id='\xe9'/></graph></graphml>", flags{}, "é", ""},
	{"g", graphMLTop + "\n<node id=\"a\"/>", flags{}, "", "g:2: malformed XML"},
	{"g", `<!DOCTYPE graphml [<!ENTITY x SYSTEM "secret.txt">]>` + graphMLTop + `<node id="&x;"/></graph></graphml>`, flags{}, "", "invalid character entity"},
	{"g", `<gexf><graph defaultedgetype="directed"><nodes><node id="a"/><node id="b"/></nodes><edges><edge source="b" target="a" weight="2"/></edges></graph></gexf>`, flags{}, "b>a:2", ""},

	{"g", `{"edges": [{"source": 7, "target": "\u00e9", "weight": Infinity}], "directed": true, "nodes": [{"id": "é", "x": NaN}, {"id": 7}, {"id": [0, 1]}]}`, flags{}, "7>é:+Inf (0, 1)", ""},
	{"g", `{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0, "value": 2}]}`, flags{}, "a-b:2", ""},
	{"g", `{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "a", "target": "b"}]}`, flags{}, "a-b", ""},
	{"g", `{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "0", "target": "1"}]}`, flags{}, "a-b", ""},
	{"g", `{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]}`, flags{}, "a-b", ""},
	{"g", `[{"source": "a", "target": "b"}]`, flags{}, "a-b", ""},
	{"g", `{"nodes": [{"id": 1}], "adjacency": [[]]}`, flags{}, "", "not node-link JSON"},
	{"g", "{\"links\": [\n{\"source\": 1}]}", flags{}, "", "g:2: the link needs"},

	{"g", "*Vertices 3\n1 \"Ann Lee\" 0.1\n2 b\n3 \"c\"\n*Arcs\n*Edges\n1 2 2.5 c Red\n", flags{}, "Ann Lee-b:2.5 c", ""},
	{"g.net", "*vertices 3\n*arcslist\n1 2 3\n", flags{}, "1>2 1>3", ""},
	{"g.g6", "Bw\n", flags{}, "0-1 0-2 1-2", ""},
	{"g.s6", ":Fa@x^\n", flags{}, "0-1 0-2 1-2 5-6 3 4", ""},

	{"out.g", "% asym posweighted\n% 1 3 3\n2 1 5 1700000000\n", flags{}, "2>1:5 3", ""},
	{"out.g", "% bip unweighted\n% 2 1 2\n1 1 1 17\n1 2 1 18\n", flags{}, "L1-R1 L1-R2", "bipartite"},
	{"out.g", "% sym unweighted\n% 5 2 2\n1 2\n", flags{}, "1-2", "declares 5 edges"},

	{"g", mtxTop + "coordinate real general\n%\n3 3 2\n1 2 0.5\n2 1 -1\n", flags{}, "1>2:0.5 2>1:-1 3", ""},
	{"g", "%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", flags{Directed: true}, "1>2 2>1", ""},
	{"g", mtxTop + "coordinate real skew-symmetric\n2 2 1\n2 1 3\n", flags{}, "1>2:-3 2>1:3", ""},
	{"g", mtxTop + "coordinate pattern general\n1 2 1\n1 1\n", flags{}, "r1-c1 c2", "bipartite"},
	{"g", mtxTop + "array real symmetric\n3 3\n0\n2\n0\n0\n5\n0\n", flags{}, "1-2:2 2-3:5", ""},
	{"g", mtxTop + "coordinate pattern symmetric\n3 3 2\n2 1\n", flags{}, "", "g:2: this line declares 2 entries, but the file has 1"},
	{"g", mtxTop + "coordinate pattern symmetric\n% 3 3 1\n2 1\n", flags{}, "", "--format edgelist"},
	{"g", mtxTop + "coordinate pattern symmetric\n3 3 1\n0 1\n", flags{}, "", "g:3: vertex 0 is outside"},

	{"g", "c hello\np edge 3 1\ne 2 1\n", flags{}, "1-2 3", ""},
	{"g.gr", "p sp 2 2\na 1 2 7\na 2 1 8\n", flags{}, "1>2:7 2>1:8", ""},
	{"g.col", "p col 2 2\ne 1 2\n", flags{}, "1-2", "declares 2 edges"},
	{"g.col", "p edge 3 3\ne 1 2\n", flags{}, "", "g.col:1: this line declares 3 edges"},

	{"g", "% c\n4 2\n2\n1 4\n\n2\n", flags{}, "1-2 2-4 3", ""},
	{"g.graph", "2 1 11 2\n9 9 2 5\n9 9 1 5\n", flags{}, "1-2:5", ""},
	{"g.graph", "3 1\n2\n3\n\n", flags{}, "", "only one end"},
	{"g.graph", "3 2\n2\n1\n\n", flags{}, "", "g.graph:1: this line declares 2 edges"},
	{"g.graph", "3 2\n2\n1 3\n", flags{}, "", "declares 3 vertices"},
	{"g.e", "1 2 0.5\n", flags{Directed: true}, "1>2:0.5", "no .v file"},

	{"g.txt", "<!DOCTYPE html>\n<html lang=en>\n", flags{}, "", "a web page"},
	{"g.txt", "digraph G {\na -> b\n}\n", flags{}, "", "DOT"},
}

func TestEdgeLists(t *testing.T)    { runReadCases(t, edgeListCases) }
func TestEdgeTables(t *testing.T)   { runReadCases(t, edgeTableCases) }
func TestOtherFormats(t *testing.T) { runReadCases(t, formatCases) }

func TestGraphalyticsReadsTheFilesBesideIt(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"g.v": "3\n2\n1\n", "g.e": "1 2 0.5\n", "g.properties": "graph.g.directed = true\n",
		"bad.v": "1\n2\n", "bad.e": "1 2\n2 1\n2 3\n", "alone.v": "1\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []readCase{
		{name: "g.v", want: "1>2:0.5 3"},
		{name: "g.e", want: "1>2:0.5 3"},
		{name: "g.e", options: flags{Undirected: true}, want: "2-1:0.5 3"},
		{name: "bad.v", note: `bad.e:3: vertex "3" is not in the .v file`},
		{name: "alone.v", note: "no .e file"},
		{name: "missing.e", note: "missing.e: "},
	} {
		g, err := graphs.Load(filepath.Join(dir, c.name), c.options)
		c.check(t, g, err)
	}
}
