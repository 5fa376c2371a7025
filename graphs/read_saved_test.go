package graphs_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/sanguine-graph/sanguine/graphs"
)

func gzipText(text string) string {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

// Each good case of every format must survive each way of saving it.
func TestSavingDoesNotChangeTheGraph(t *testing.T) {
	zstdWriter, err := zstd.NewWriter(nil)
	if err != nil {
		t.Fatal(err)
	}
	encode := func(f func(string) (string, error)) func(string) string {
		return func(text string) string { saved, _ := f(text); return saved }
	}
	for way, save := range map[string]func(string) string{
		"BOM":          func(text string) string { return "\uFEFF" + text },
		"CRLF":         strings.NewReplacer("\n", "\r\n").Replace,
		"CR":           strings.NewReplacer("\n", "\r").Replace,
		"blank lines":  func(text string) string { return text + "\n\n" },
		"UTF-16LE":     encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String),
		"UTF-16BE":     encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String),
		"Windows-1252": encode(charmap.Windows1252.NewEncoder().String),
		"gzip":         gzipText,
		"zstd":         func(text string) string { return string(zstdWriter.EncodeAll([]byte(text), nil)) },
	} {
		for _, c := range slices.Concat(edgeListCases, edgeTableCases, formatCases) {
			if c.want == "" || strings.Contains(c.text, "ISO-8859-1") {
				continue
			}
			g, err := graphs.Read(iotest.OneByteReader(strings.NewReader(save(c.text))), c.name, c.options)
			if err != nil {
				t.Errorf("%s of %q: %v", way, c.text, err)
			} else if spell(g) != c.want {
				t.Errorf("%s of %q: got %q, wanted %q", way, c.text, spell(g), c.want)
			}
		}
	}
}

func TestSpreadsheetsGiveTheSameGraph(t *testing.T) {
	for _, text := range []string{
		"source,target,weight\n\"Lee, A\",b c,1.5\nb c,007,1234.25\n",
		"SOURCE ; Target;Weight (kg)\nLee, A;b c;1,5\nb c;007;1.234,25\n",
		"sep=;\nsource;target;weight;\nLee, A;b c;1,5;\n;;;\nb c;007;1234,25;\n",
		"Who knows whom\nExported,2024\n\n\"source\",\"target\",\"weight\"\n\"Lee, A\", \"b c\", \"1.5\"\n\nb c,007,\"1,234.25\"",
		"Lee, A\tb c\t1.5\nb c\t007\t1.23425e3\n",
		"# source,target,weight\n\"Lee, A\",b c,1.5\nb c,007,1234.25\n",
		"source,target,weight\n\"Lee, A\",b c,1.5\nsource,target,weight\nb c,007,1234.25\n",
	} {
		for _, name := range []string{"g.csv", "g.CSV.gz", "standard input"} {
			g, err := graphs.Read(strings.NewReader(text), name, flags{})
			if err != nil {
				t.Errorf("%q: %v", text, err)
			} else if got := spell(g); got != "Lee, A-b c:1.5 b c-007:1234.25" {
				t.Errorf("%s %q: got %q", name, text, got)
			}
		}
	}
}

func TestLimitsRefuseInLittleMemory(t *testing.T) {
	long := strings.Repeat("x", 1<<16+1)
	packed := gzipText(strings.Repeat("1 2\n3 4\n", 5000))
	for _, c := range []readCase{
		{name: "g.col", text: "p edge 4000000000 1\ne 1 2\n", note: "g.col:1: 4000000000 vertices are more than the limit"},
		{name: "g.col", text: "p edge 400000000 1\ne 1 2\n", note: "two for each edge"},
		{name: "g.col", text: "p edge 400000000 1000000000\ne 1 2\n", note: "declares 1000000000 edges"},
		{name: "g.col", text: "p edge 4 99999999999999999999\n", note: "not a valid count"},
		{name: "g.mtx", text: mtxTop + "coordinate real general\n9 9 9000000000\n", note: "more than the limit"},
		{name: "g.mtx", text: mtxTop + "array real general\n4294967296 4294967296\n", note: "more than the limit"},
		{name: "g.graph", text: "400000000 1000000000\n2\n1\n", note: "declares 1000000000 edges"},
		{name: "g.net", text: "*Vertices 400000000\n", note: "two for each edge"},
		{name: "g.s6", text: ":~~~~~~~~\n", note: "more than the limit"},
		{name: "out.g", text: "% sym unweighted\n% 1 3000000000 3000000000\n1 2\n", note: "more than the limit"},
		{name: "g", text: "999999999 5\n5 888888888\n", want: "999999999-5 5-888888888"},
		{name: "g", text: "a b\nb " + long + "\n", note: "g:2: a vertex name of 65537 bytes"},
		{name: "g.gml", text: "graph [ node [ id 1 label \"" + long + "\" ] ]", note: "g.gml:1: a vertex name"},
		{name: "g.gml", text: "graph [" + strings.Repeat(" a [", 1000), note: "nesting is deeper"},
		{name: "g.json", text: `{"a":` + strings.Repeat("[", 1000), note: "nesting is deeper"},
		{name: "g.graphml", text: "<graphml>" + strings.Repeat("<a>", 1000), note: "nesting is deeper"},
		{name: "g.gz", text: packed[:len(packed)-4], note: "gzip stream is truncated"},
		{name: "g.gz", text: packed[:len(packed)/2], note: "gzip stream is truncated"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		g, err := graphs.Read(strings.NewReader(c.text), c.name, c.options)
		runtime.ReadMemStats(&after)
		c.check(t, g, err)
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 16<<20 {
			t.Errorf("%s %.40q allocated %d bytes", c.name, c.text, allocated)
		}
	}
}

func TestHubOnOneLine(t *testing.T) {
	text := []byte("hub")
	for i := range 200_000 {
		text = fmt.Append(text, " ", i)
	}
	g, err := graphs.Read(bytes.NewReader(text), "g.adjlist", flags{})
	if err != nil || g.Degree(0) != 200_000 {
		t.Fatalf("wanted a hub of 200000 neighbours: %v", err)
	}
}
