package graphs_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

const numberedRows = "0 10 11 0.5\n1 11 12 0.25\n2 12 10 2\n3 12 13 1.5\n"

// Each note or refusal that names a flag is followed by a case that passes it.
var toolCases = []readCase{
	{"g", "{\"source\":\"a\",\"target\":\"b\",\"weight\":2}\n\n{\"target\":7,\"source\":\"b\",\"weight\":3}\n", flags{}, "a-b:2 b-7:3", ""},
	{"g.jsonl", `{"src":1,"dst":2,"type":"Directed"}`, flags{}, "1>2", ""},
	{"g.jsonl", `{"payer":"a","payee":"b"}`, flags{}, "", "--source and --target pick keys"},
	{"g.jsonl", `{"payer":"a","payee":"b"}`, flags{Source: "payer", Target: "payee"}, "a-b", ""},
	{"g.jsonl", "{\"source\":1,\"target\":2}\n{\"source\":1,\"target\":null}", flags{}, "", "g.jsonl:2: the link needs"},
	{"g", `{"options":{"type":"directed"},"nodes":[{"key":"a"},{"key":"b"}],"edges":[{"source":"b","target":"a","attributes":{"weight":4}}]}`, flags{}, "b>a:4", ""},
	{"g", `{"elements":{"nodes":[{"data":{"id":"a"}},{"data":{"id":"b"}}],"edges":[{"data":{"source":"a","target":"b"}}]}}`, flags{}, "a-b", ""},
	{"g", `<graphml><key id="w" for="node" attr.name="weight"/><graph><node id="a"/><node id="b"/><edge source="a" target="b"><data key="w">3.5</data></edge></graph></graphml>`, flags{}, "a-b:3.5", ""},

	{"g.csv", ";P;Q;R\nP;0;1;0\nQ;1;0;0\nR;0;0;0\n", flags{}, "P-Q R", ""},
	{"g.csv", "name,a,b\nb,2.5,\na,0,0\n", flags{}, "b>a:2.5", ""},
	{"g.csv", ",0,1,2\n0,0.0,2.0,0.0\n1,2.0,0.0,3.0\n2,0.0,3.0,0.0\n", flags{}, "0-1:2 1-2:3", ""},
	{"g", "\"a\" \"b\"\n\"a\" 0 1\n\"b\" 1 0\n", flags{}, "a-b", ""},
	{"g", "0 1 1\n1 0 0\n1 0 0\n", flags{}, "0-1 0-2", ""},
	{"g", "0 1 1\n1 0 0\n1 0 0\n", flags{Format: "edgelist"}, "0-1:0", ""},
	{"g", "0.0e+00 5.0e-01 0 0\n0 0 1 0\n0 0 0 0\n0 0 0 0\n", flags{}, "0>1:0.5 1>2:1 3", ""},
	{"g.csv", ",x,y\nann,1,0\nbob,1,1\n", flags{}, "row:ann-column:x row:bob-column:x row:bob-column:y", "--bipartite"},
	{"g", "1 0 1\n0 1 0\n", flags{Format: "matrix"}, "", "pass --bipartite"},
	{"g", "1 0 1\n0 1 0\n", flags{Format: "matrix", Bipartite: true}, "row:0-column:0 row:0-column:2 row:1-column:1", ""},
	{"g.csv", "a,b,c\n0,1,0\n1,0,1\n0,1,0\n", flags{}, "a-b b-c", ""},
	{"g.csv", "0,1,2\n0,2,0\n0,0,3\n0,0,0\n", flags{}, "0>1:2 1>2:3", ""},
	{"g", "3\n0 1 0\n1 0 1\n0 1 0\n", flags{}, "0-1 1-2", ""},
	{"g.csv", "source,target,weight\n0,1,1\n1,0,1\n1,1,1\n", flags{}, "0-1:1", ""},
	{"g.json", "[[0,1,1],[1,0,1],[1,1,0]]", flags{}, "", "a matrix in brackets"},
	{"g.json", "[[0,1,1],[1,0,1],[1,1,0]]", flags{Format: "pairs"}, "0-1:1", ""},

	{"g", "1 2,3\n2 3\n", flags{}, "1-2 1-3 2-3", ""},
	{"g", "A\tB,C\nB\tC\n", flags{}, "A-B A-C B-C", ""},
	{"g.csv", "1,2,3\n2,4\n", flags{}, "1-2:3 2-4:1", "--format adjlist"},
	{"g.csv", "node,friends\n1,\"2,3\"\n2,3\n", flags{}, "", "lists of neighbours"},
	{"g", "{1: [2, 3], 2: [3]}", flags{}, "", "a dict of each vertex's neighbours"},
	{"g.json", `{"a": ["b", "c"], "b": ["c"]}`, flags{}, "", "not node-link JSON"},
	{"g", "1: 2 3\n2: 3\n4:\n", flags{}, "1-2 1-3 2-3 4", ""},
	{"g", "1:2,3\n2:3\n", flags{}, "1-2 1-3 2-3", ""},
	{"g", "New York: Boston, Ely\nBoston: Ely\n", flags{}, "New York-Boston New York-Ely Boston-Ely", ""},
	{"g", "a -> b, c\nb -> c\n", flags{Directed: true}, "a>b a>c b>c", ""},
	{"g", "1\t2,3\n2\t3\n", flags{}, "1-2 1-3 2-3", ""},
	{"g", "a: ['b', 'c']\nb: []\n", flags{Format: "adjlist"}, "a-b a-c", ""},
	{"g", "1: 2:0.5 3:1\n", flags{}, "", "a neighbour with a weight"},
	{"g", "1,2,3,4\n2,3\n5\n", flags{}, "", "--format adjlist"},
	{"g", "1,2,3,4\n2,3\n5\n", flags{Format: "adjlist"}, "1-2 1-3 1-4 2-3 5", "split at"},
	{"g", "user:1 item:2\nuser:2 item:2\n", flags{}, "user:1-item:2 item:2-user:2", ""},

	{"g", "(1,2)\n(2, 3)\n", flags{}, "1-2 2-3", ""},
	{"g", "# edges\n(1, 2), (2, 3), (3, 4)\n", flags{}, "1-2 2-3 3-4", ""},
	{"g", "{1, 2}\n{2, 3}\n", flags{}, "1-2 2-3", ""},
	{"g", "{(1, 2), (2, 3)}", flags{}, "1-2 2-3", ""},
	{"g", "(O'Neil,Bob)\n", flags{}, "O'Neil-Bob", ""},
	{"g", "Edge(1,2,5)\nEdge(2,3,1)\n", flags{}, "1-2:5 2-3:1", ""},
	{"g", `EdgeDataView([('a', "b's, (x", {'weight': 2}), ((0, 1), np.int64(7), {'weight': 3})])`, flags{}, "a-b's, (x:2 (0, 1)-7:3", ""},
	{"g.json", "[\n [\n  1,\n  2\n ],\n [2, 3]\n]", flags{}, "1-2 2-3", ""},
	{"g", "(1, 2)\nRow(src=2, dst=3)\n", flags{}, "", "g:2: "},
	{"g", "(0, 1),(0, 2)\n", flags{}, "(0, 1)-(0, 2)", "split at"},

	{"g.tsv", "subject\tpredicate\tobject\na\tbinds\tb\n", flags{}, "a-b", ""},
	{"g.tsv", "a\tbinds\tb\na\tbinds\tc\n", flags{}, "", "--source 1 --target 3"},
	{"g.tsv", "a\tbinds\tb\na\tbinds\tc\n", flags{Source: "1", Target: "3"}, "a-b a-c", ""},
	{"g.csv", "DEST_NAME,ORIGIN_NAME\nb,a\n", flags{Directed: true}, "a>b", ""},
	{"g.csv", ":START_ID(P),:END_ID(P),weight:double,:TYPE\n1,2,3,KNOWS\n", flags{}, "1-2:3", ""},
	{"g.csv", "\"_id\",\"name\",\"_start\",\"_end\",\"weight\"\n\"0\",\"Ida\",,,\n\"1\",\"Jon\",,,\n\"2\",\"Kai\",,,\n,,\"0\",\"1\",\"2\"\n", flags{}, "0-1:2 2", ""},
	{"g", "\"from\" \"to\"\n\"1\" 10 11\n\"5\" 11 12\n", flags{}, "10-11 11-12", ""},
	{"g.csv", "source,target,km\na,b,3\n", flags{}, "a-b", "--weight km"},
	{"g.csv", "source,target,km\na,b,3\n", flags{Weight: "km"}, "a-b:3", ""},
	{"g.csv", "source,target,kind\na,b,road\n", flags{}, "a-b", ""},

	{"g.csv", "userId,movieId\n1,2\n2,1\n", flags{}, "1-2", "--bipartite"},
	{"g.csv", "userId,movieId\n1,2\n2,1\n", flags{Bipartite: true}, "userId:1-movieId:2 userId:2-movieId:1", ""},
	{"g.csv", "student,exam\nann,art\nbob,art\n", flags{Bipartite: true}, "student:ann-exam:art exam:art-student:bob", ""},
	{"g", "user item\n1 1\n", flags{Bipartite: true}, "user:1-item:1", ""},
	{"g.csv", "source,target,timestamp\n1,2,1600000001\n", flags{}, "1-2", ""},
	{"g", "1 1\n", flags{Bipartite: true}, "source:1-target:1", ""},
	{"g.gml", "graph [ node [ id 1 ] ]", flags{Bipartite: true}, "", "--bipartite is for tables"},

	{"g", "1 2 1600000100\n2 3 1600000200\n", flags{}, "1-2:1.6000001e+09 2-3:1.6000002e+09", "--weight none"},
	{"g", "1 2 1600000100\n2 3 1600000200\n", flags{Weight: "none"}, "1-2 2-3", ""},
	{"g", "1 2 1600000100\n", flags{Weight: "3"}, "1-2:1.6000001e+09", ""},
	{"g.csv", "source,target\n1,2.0\n2,1.0\n", flags{}, "1-2.0 2-1.0", `"2" and "2.0" look alike`},
	{"g", numberedRows, flags{}, "10-11:0.5 10-12:2 11-12:0.25 12-13:1.5", "--source 2 --target 3 --weight 4"},
	{"g", numberedRows, flags{Source: "1", Target: "2", Weight: "4"}, "0-10:0.5 1-11:0.25 2-12:2 12-3:1.5", ""},
	{"g", "0 7 8\n1 8 9\n2 9 7\n3 9 6\n", flags{}, "0-7:8 1-8:9 2-9:7 9-3:6", "--source 2 --target 3"},
	{"g", "0 1 2\n1 2 3\n2 3 4\n3 4 1\n", flags{}, "0-1:2 1-2:3 2-3:4 3-4:1", ""},

	{"g.csv", "0,1,2,3\n1,2,3,0\n", flags{}, "", "edge index"},
	{"g.csv", "0,1,2,3\n1,2,3,0\n", flags{Weight: "3"}, "0-1:2 1-2:3", ""},
	{"g.csv", "Id,Label,group\n1,Ida,1\n", flags{}, "", "node table"},
	{"g.csv", "Id,Label,group\n1,Ida,x\n", flags{Source: "Label", Target: "group"}, "Ida-x", ""},
	{"g.jsonl", `{"id": 1, "name": "Ida"}`, flags{}, "", "node table"},
	{"g", "nodedef>name VARCHAR\na\n", flags{}, "", "GDF"},
	{"g", "1 Ida\n2 Jon\n#\n1 2\n", flags{}, "", "TGF"},
	{"g", "DL n=2\nformat = edgelist1\ndata:\n1 2\n", flags{}, "", "UCINET"},
	{"g", "[0,0,[[1,2],[2,7]]]\n", flags{}, "", "Giraph"},
	{"g", "\x80\x04\x95\x90\x00", flags{}, "", "pickle"},
}

func TestWhatDataToolsWrite(t *testing.T) { runReadCases(t, toolCases) }

func TestALargeMatrixIsKnownByItsFirstRows(t *testing.T) {
	const size = 400
	var text strings.Builder
	for row := range size {
		cells := strings.Split(strings.Repeat("0", size), "")
		cells[(row+1)%size] = "1"
		fmt.Fprintln(&text, strings.Join(cells, ","))
	}
	if s := graphs.Summarize(mustRead(t, "g.csv", text.String(), flags{})); s.Vertices != size || s.Edges != size || !s.Directed {
		t.Errorf("got %+v, wanted a directed ring", s)
	}
}
