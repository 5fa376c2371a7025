package command

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

// changesIn returns a file's operations in short, or its error.
func changesIn(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	operations, err := (&tool{quiet: true}).readChanges(path, graphFlags{}, false)
	if err != nil {
		return err.Error()
	}
	signs := map[job.Op]string{job.AddEdge: "+", job.RemoveEdge: "-", job.AddVertex: "+", job.RemoveVertex: "-"}
	var all []string
	for _, o := range operations {
		short := signs[o.Op] + o.From
		if o.Op.OfEdge() {
			short += ">" + o.To
		}
		if o.Weighted {
			short += fmt.Sprint("=", o.Weight)
		}
		all = append(all, short)
	}
	return strings.Join(all, "|")
}

func TestEveryFormOfChangeFile(t *testing.T) {
	const all = "+a>b|+b>c d=2.5|-a>e|+f|-g"
	for name, c := range map[string]struct{ text, want string }{
		"lines.txt":    {"# why\n+ a b\n\n+ b \"c d\" 2.5\n- a e 7 # gone\n+ f\n- g", all},
		"windows.txt":  {"\ufeff+\ta\tb\r\n+\tb\tc d\t2.5\r\n-\ta\te\r\n+\tf\r\n-\tg\r\n", all},
		"typed.txt":    {"add a b\nAdd  b \"c d\"  2.5\n\u2212 a e\n  + f\nremove g\n", all},
		"bare.csv":     {"+,a,b,\n+,b,c d,2.5\n-,a,e,\n+,f,,\n-,g,,\n", all},
		"table.csv":    {"op,source,target,weight\n+,a,b,\n+,b,c d,2.5\n-,a,e,\n+,f,,\n-,g,,\n", all},
		"spaced.csv":   {"op, source, target, weight\n+, a, b, \n+, b, c d, 2.5\n-, a, e, \n+, f, , \n-, g, , \n", all},
		"european.csv": {"Week 12\n\nFrom;To;Weight;Op\na;b;;add\nb;c d;2,5;add\na;e;;remove\nf;;;add\ng;;;remove\n", all},
		"edges.txt":    {"a b\nb c\n", "+a>b|+b>c"},
		"edges.csv":    {"source,target,weight\na,b,3\n", "+a>b=3"},
		"lone.graphml": {`<graphml><graph edgedefault="undirected"><node id="a"/><node id="b"/><node id="c"/><edge source="a" target="b"/></graph></graphml>`, "+a>b|+c"},
		"empty.txt":    {"# nothing today\n", ""},
	} {
		if got := changesIn(t, name, c.text); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestAMalformedChangeNamesItsLine(t *testing.T) {
	for text, want := range map[string]string{
		"+ a b\nc d\n":                     "a change is",
		"+ a b\n+c d\n":                    "a space after the sign",
		"\nc d\n- a b\n":                   "a change is",
		"+ a b\n-\n":                       "names no vertex",
		"+ a b\n+ new york boston\n":       "put quotes round a name",
		"+ a b\n+ a b 1 2\n":               "too many fields",
		"+ a b\n+ a b NaN\n":               "not a number",
		"+ a b\n+ a b 2,5\n":               "--decimal comma",
		"+ a b\n+ \"a b\n":                 "quot",
		"op,source,target\ntoggle,a,b\n":   "is none of",
		"op,source,target\n+,,\n+,a,b\n":   "",
		"op,from,to,weight\n+,a,b,heavy\n": "heavy",
	} {
		if got := changesIn(t, "bad.txt", text); !strings.Contains(got, "bad.txt:2: ") || !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want line 2 and %q", text, got, want)
		}
	}
}
