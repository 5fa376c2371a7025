package graphs_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

// readsOrRefuses holds for any input: a sound graph, or an error that names the file.
func readsOrRefuses(t *testing.T, text, name, format string) {
	g, err := graphs.Read(strings.NewReader(text), name, flags{Format: format})
	if err != nil {
		if !strings.HasPrefix(err.Error(), name+":") {
			t.Fatalf("%s %q: the error does not name the file: %v", format, text, err)
		}
		return
	}
	for v := range min(g.NumVertices(), 100) {
		if at, ok := g.Index(g.Name(v)); !ok || at != v {
			t.Fatalf("%s %q: vertex %d is not found by its name", format, text, v)
		}
		for _, u := range g.Neighbors(v) {
			if _, mutual := slices.BinarySearch(g.Neighbors(int(u)), uint32(v)); !mutual || int(u) == v {
				t.Fatalf("%s %q: the edge from %d to %d is unsound", format, text, v, u)
			}
		}
	}
}

// seedsByFormat returns the good cases of the other tests, by what reads them.
func seedsByFormat() map[string][]readCase {
	seeds := map[string][]readCase{}
	for _, c := range slices.Concat(edgeListCases, edgeTableCases, formatCases, toolCases, attributeCases, packedSeeds()) {
		if g, err := graphs.Read(strings.NewReader(c.text), c.name, c.options); err == nil {
			seeds[g.Source().Format] = append(seeds[g.Source().Format], c)
		}
	}
	return seeds
}

func mutate(random *rand.Rand, text string) string {
	pieces := []string{"\n", " ", "\t", ",", ";", `"`, "'", "#", "%", "{", "}", "[", "]", "(", "<", ">", "&", "\\", "0", "-1", "99", "4294967296", "\xe9", "~", ""}
	for range 1 + random.IntN(3) {
		from := random.IntN(len(text) + 1)
		to := min(len(text), from+random.IntN(6))
		switch random.IntN(8) {
		case 0:
			text = text[:from]
		case 1:
			text = text[:to] + text[random.IntN(len(text)+1):]
		default:
			text = text[:from] + pieces[random.IntN(len(pieces))] + text[to:]
		}
	}
	return text
}

func TestEveryParserSurvivesDamage(t *testing.T) {
	seed := rand.Uint64()
	seeds := seedsByFormat()
	t.Log("seed", seed)
	for _, format := range graphs.Formats() {
		if len(seeds[format]) == 0 {
			t.Fatalf("no case is read as %s", format)
		}
		random := rand.New(rand.NewPCG(seed, 0))
		for range 400 {
			c := seeds[format][random.IntN(len(seeds[format]))]
			text := mutate(random, c.text)
			readsOrRefuses(t, text, c.name, format)
			readsOrRefuses(t, text, c.name, "")
		}
	}
}

func TestAVertexTableSurvivesDamage(t *testing.T) {
	seed := rand.Uint64()
	t.Log("seed", seed)
	random := rand.New(rand.NewPCG(seed, 0))
	tables := []string{
		"Id,Label,group\n2,Jon,1\n3,Kai,\n1,Ida,2\n", "name;item:ID(P);age:int\nIda;1;3,5\nJon;2;40\n", "1 7\n2 8\n",
		"{\"at\": [1, 2], \"id\": 1}\n{\"id\": 2}\n", asParquet("item,year\n2,1999\n"),
	}
	path := filepath.Join(t.TempDir(), "v")
	for range 400 {
		text := mutate(random, tables[random.IntN(len(tables))])
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		g, err := graphs.Read(strings.NewReader("user,item\n1,2\n"), "g.csv", flags{VertexTable: path, Bipartite: random.IntN(4) == 0})
		switch {
		case err != nil && !strings.HasPrefix(err.Error(), path+":"):
			t.Fatalf("%q: the error does not name the file: %v", text, err)
		case err == nil && g.NumEdges() != 1:
			t.Fatalf("%q changed the edges: %s", text, spellWhole(g))
		}
	}
}

func FuzzRead(f *testing.F) {
	for format, cases := range seedsByFormat() {
		for _, c := range cases {
			f.Add(c.text, uint8(slices.Index(graphs.Formats(), format)))
		}
	}
	formats := append(graphs.Formats(), "")
	f.Fuzz(func(t *testing.T, text string, format uint8) {
		readsOrRefuses(t, text, "g", formats[int(format)%len(formats)])
	})
}

// A space at the head of each line keeps it off the fast path for plain lines.
func TestPlainLinesAgreeWithTheTableReader(t *testing.T) {
	seed := rand.Uint64()
	t.Log("seed", seed)
	random := rand.New(rand.NewPCG(seed, 0))
	name := func() string {
		return fmt.Sprintf([]string{"%d", "%d", "%d", "%d", "%d", "%d", "0%d", "%d000000", "%d0000000000", "%dx", "é%d", "v%d"}[random.IntN(12)], random.IntN(3000))
	}
	for _, tails := range [][]string{
		{""}, {" 1 x", " 2.5 7"}, {" 0.1", " 123456789.123456", " 0.30000000000000004", " 5.", " 00.5"}, {" {}"}, {"", " 2", " -7"}, {" 0.25", " 1e-3", " 3", "\t1E2", " inf"}, {" {}", " {'weight': 1.5}", " {'weight': 2, 'x': 1}"},
	} {
		var fast, slow strings.Builder
		for range 8000 {
			line := name() + " " + name() + tails[random.IntN(len(tails))] + "\n"
			fast.WriteString(line)
			slow.WriteString(" " + line)
		}
		var got [2]string
		for i, text := range []string{fast.String(), slow.String()} {
			g, err := graphs.Read(strings.NewReader(text), "g.edgelist", flags{Header: "no", Keep: &graphs.AttributeNames{}})
			if err != nil {
				t.Fatal(err)
			}
			got[i] = fmt.Sprint(spell(g), g.Source())
		}
		if got[0] != got[1] {
			t.Errorf("lines that end in %q are read in two ways", tails)
		}
	}
}

// The fast path learns its shape from one row, and a gap there must not be taken for the rule.
// Quotes round the first field keep a line off that path.
func TestPlainRowsAgreeWithTheTableReaderDespiteGaps(t *testing.T) {
	seed := rand.Uint64()
	t.Log("seed", seed)
	random := rand.New(rand.NewPCG(seed, 0))
	cells := map[string][]string{
		"weight": {"2", "0.5", "17", "3", "4", "", "NA"}, "km": {"5", "6.5", "7", ""}, "kind": {"road", "rail", "air", ""},
	}
	for range 300 {
		columns := []string{"weight", "km", "kind"}
		random.Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })
		columns = columns[:1+random.IntN(len(columns))]
		delimiter := []string{",", "\t", ";"}[random.IntN(3)]
		fast := strings.Join(slices.Concat([]string{"source", "target"}, columns), delimiter) + "\n"
		slow := fast
		for range 30 {
			rest := fmt.Sprint(delimiter, random.IntN(50))
			for _, column := range columns {
				rest += delimiter + cells[column][random.IntN(len(cells[column]))]
			}
			source := random.IntN(50)
			fast += fmt.Sprintf("%d%s\n", source, rest)
			slow += fmt.Sprintf("\"%d\"%s\n", source, rest)
		}
		o := flags{Keep: &graphs.AttributeNames{}}
		a := mustRead(t, "g.csv", fast, o)
		b := mustRead(t, "g.csv", slow, o)
		if fmt.Sprint(spell(a), a.Source()) != fmt.Sprint(spell(b), b.Source()) {
			t.Fatalf("this table is read in two ways:\n%s%v\n%v", fast, a.Source(), b.Source())
		}
	}
}
