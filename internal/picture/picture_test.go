package picture

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/graphs"
)

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// path joins the names in order.
func path(directed bool, names ...string) *graphs.Graph {
	b := graphs.NewBuilder(directed)
	for i, name := range names {
		b.AddVertex(name)
		if i > 0 {
			b.AddEdge(i-1, i)
		}
	}
	return must(b.Build())
}

// cycled gives the vertices the texts in turn.
func cycled(kind graphs.ValueKind, texts ...string) *graphs.Values {
	return &graphs.Values{Kind: kind, Append: func(dst []byte, v int) []byte { return append(dst, texts[v%len(texts)]...) }}
}

func computed(kind graphs.ValueKind, value func(v int) float64) *graphs.Values {
	return &graphs.Values{Kind: kind, Append: func(dst []byte, v int) []byte { return strconv.AppendFloat(dst, value(v), 'f', -1, 64) }}
}

// A document is a parsed SVG.
type document struct {
	Result
	elements map[string]int
	text     []string
}

func drawn(t *testing.T, g *graphs.Graph, options Options) document {
	t.Helper()
	var out bytes.Buffer
	d := document{Result: must(WriteSVG(&out, g, options)), elements: map[string]int{}}
	for decoder := xml.NewDecoder(&out); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return d
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			d.text = append(d.text, string(token))
		case xml.StartElement:
			d.elements[token.Name.Local]++
			for _, a := range token.Attr {
				if a.Name.Local != "href" && (strings.Contains(a.Value, "NaN") || strings.Contains(a.Value, "Inf") || strings.Contains(a.Value, "%!")) {
					t.Fatalf("<%s> has %s=%q", token.Name.Local, a.Name.Local, a.Value)
				}
			}
		}
	}
}

func (d document) wantText(t *testing.T, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(strings.Join(d.text, "\n"), text) {
			t.Errorf("the picture lacks the text %q", text)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	const script = `<script>"&</script>`
	d := drawn(t, path(true, script, "]]>", "bell\a\xff"), Options{Title: script, ValueName: "<b>", Values: cycled(graphs.TextValues, "<i>")})
	d.wantText(t, script+": <i>", "<b>", "]]>")
	if d.Kind != Network || d.Note != "" || d.elements["circle"] != 3 || d.elements["script"]+d.elements["b"]+d.elements["i"] > 0 {
		t.Errorf("got %+v with %v", d.Result, d.elements)
	}
}

func TestTheSameInputGivesTheSamePicture(t *testing.T) {
	g := must(graphs.RMAT(200, 2, 1))
	var first, second bytes.Buffer
	must(WriteSVG(&first, g, Options{}))
	must(WriteSVG(&second, g, Options{}))
	if !bytes.Equal(first.Bytes(), second.Bytes()) {
		t.Error("two drawings differ")
	}
}

func TestEveryKindTakesAwkwardValues(t *testing.T) {
	shapes := map[*graphs.Graph]Kind{
		path(false): Network, path(false, "a"): Network, path(true, "a", "b"): Network,
		path(true, "1.5,2", "1.50,2"): Network, must(graphs.ErdosRenyi(9, 0, 1)): Network,
		must(graphs.Grid(1, 1)): HeatMap, must(graphs.Grid(2, 3000)): HeatMap, must(graphs.Grid(110, 110)): HeatMap,
		must(graphs.ErdosRenyi(MaxVertices+1, 0, 1)): Summary,
	}
	for _, texts := range [][]string{
		{"0"}, {"NaN"}, {"Infinity", "-Infinity", "2.5"}, {"-1.7e308", "1.7e308"}, {"5e-324", "0"}, {"1", "1.0000000000000002"},
		{"1e-200", "1e-200", "1e-200", "1e-200", "1e200"}, {"1e17", "100000000000000016"},
	} {
		for g, kind := range shapes {
			options := Options{Values: cycled(graphs.FloatValues, texts...)}
			if d := drawn(t, g, options); d.Kind != kind {
				t.Errorf("%d vertices were drawn as %s, not %s", g.NumVertices(), d.Kind, kind)
			}
			must(json.Marshal([]any{must(Arrange(g, nil)), Shade(g, options.Values, Guess)}))
		}
	}
}

func TestALargeGraphGetsASummaryThatSaysSo(t *testing.T) {
	g := must(graphs.BarabasiAlbert(21_000, 1, 1))
	d := drawn(t, g, Options{ValueName: "colour", Values: cycled(graphs.IntegerValues, "0", "1", unreachable)})
	d.wantText(t, "too large to draw", "Vertices by colour", "Vertices by degree", "7,000\n", "unreachable: 7,000 vertices")
	if d.Kind != Summary || !strings.Contains(d.Note, "too large") {
		t.Errorf("got %+v", d.Result)
	}
}

func TestASampledGridSaysSo(t *testing.T) {
	d := drawn(t, must(graphs.Grid(2, 3000)), Options{})
	d.wantText(t, "sampled at 2 × 1,440")
	if d.Note == "" {
		t.Error("the result has no note")
	}
}

func TestPlacesAreDrawnOnAMap(t *testing.T) {
	g := path(false, "-17.7,178.0", "-13.8,-171.8", "-21.1,-175.2") // Fiji, Samoa, Tonga
	l := must(Arrange(g, nil))
	fiji := l.Centers[0]
	samoa := l.Centers[1]
	tonga := l.Centers[2]
	if fiji.X >= tonga.X || tonga.X >= samoa.X || samoa.Y >= fiji.Y || fiji.Y >= tonga.Y {
		t.Errorf("Fiji, Samoa and Tonga are at %v", l.Centers)
	}
	drawn(t, g, Options{}).wantText(t, "178°E", "176°W", "20°S")
}

func TestPositionsComeFirstAndAreChecked(t *testing.T) {
	g := must(graphs.Grid(1, 2))
	if l := must(Arrange(g, []Point{{5, 0}, {0, 1}})); l.Kind != Network || l.Centers[0].X <= l.Centers[1].X || l.Centers[0].Y <= l.Centers[1].Y {
		t.Errorf("got %+v", l)
	}
	for _, positions := range [][]Point{{{0, 0}}, {{0, 0}, {math.NaN(), 0}}} {
		if _, err := Arrange(g, positions); err == nil {
			t.Errorf("%v was accepted", positions)
		}
	}
}

func TestPNGShowsEachCellInItsPlace(t *testing.T) {
	file := filepath.Join(t.TempDir(), "grid.PNG")
	must(Save(file, must(graphs.Grid(2, 3)), Options{Values: computed(graphs.FloatValues, func(v int) float64 { return float64(v) })}))
	img := must(png.Decode(bytes.NewReader(must(os.ReadFile(file)))))
	for v := range 6 {
		const side = 80
		r, g, b, _ := img.At(rasterScale*(margin+70+side*(v%3)), rasterScale*(headerHeight+40+side*(v/3))).RGBA()
		if got, want := Color(r>>8<<16|g>>8<<8|b>>8), RampColor(float64(v)/5); got != want {
			t.Errorf("cell %d is %v, want %v", v, got, want)
		}
	}
}

func TestPNGNeedsAGrid(t *testing.T) {
	file := filepath.Join(t.TempDir(), "path.png")
	if _, err := Save(file, path(false, "a", "b"), Options{}); !errors.Is(err, errPNGNeedsGrid) {
		t.Errorf("got %v", err)
	}
	if _, err := os.Stat(file); err == nil {
		t.Error("a file was written")
	}
}
