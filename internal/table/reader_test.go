package table

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/internal/textfile"
)

var startValues = []Column{{Names: []string{"vertex", "node"}}, {Names: []string{"value"}, Numeric: true}}

// readValues returns the rows as "line:name=value".
func readValues(text string, o Options) (string, error) {
	f, err := textfile.New(strings.NewReader(text), "t", "")
	if err != nil {
		return "", err
	}
	defer f.Close()
	rows, err := New(f, o, startValues...)
	if err != nil {
		return "", err
	}
	var got []string
	for rows.Next() {
		value, err := rows.Float(1)
		if err != nil {
			return "", err
		}
		got = append(got, fmt.Sprintf("%d:%s=%v", rows.Line(), rows.Text(0), value))
	}
	return strings.Join(got, " "), rows.Err()
}

var goodTables = []struct {
	text    string
	options Options
	want    string
}{
	{"vertex,value\na,1.5\nb,2\n", Options{}, "2:a=1.5 3:b=2"},
	{"a,1.5\nb,2", Options{}, "1:a=1.5 2:b=2"},
	{"1 1.5\n2   2\n", Options{}, "1:1=1.5 2:2=2"},
	{"1\t1,5\n2\tInfinity\n", Options{}, "1:1=1.5 2:2=+Inf"},
	{"Value (°C);NODE;\n1,5;a;\n;;\n−1 234,5;b;\n", Options{}, "2:a=1.5 4:b=-1234.5"},
	{"a;1.234\nb;2,5\n", Options{}, "1:a=1234 2:b=2.5"},
	{"a;1.234\nb;2\n", Options{}, "1:a=1.234 2:b=2"},
	{"a;1,234\n", Options{Decimal: "point"}, "1:a=1234"},
	{"vertex,value\na,\"1,5\"\n", Options{}, "2:a=1.5"},
	{"Start values\n\nstation,temperature\na,1\n", Options{}, "4:a=1"},
	{"Made by,Ann\n\nvertex,value\na,1\n", Options{}, "4:a=1"},
	{",vertex,note,heat\n0,a,x,1\n", Options{}, "2:a=1"},
	{"# value vertex\n1 7\n", Options{}, "2:7=1"},
	{"vertex,value\n\"two\nlines, \"\"q\"\"\",1\n \" b \" ,2\n", Options{}, "2:two\nlines, \"q\"=1 4: b =2"},
	{"vertex,value\n# why\n#tag,1\n", Options{}, "3:#tag=1"},
	{"vertex,value\n#tag,1\n", Options{Comment: "#"}, ""},
	{"7,8\na,1\n", Options{Header: "yes"}, "2:a=1"},
	{"a b~1\n", Options{Delimiter: "~"}, "1:a b=1"},
	{"", Options{}, ""},
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for _, c := range goodTables {
		if got, err := readValues(c.text, c.options); got != c.want || err != nil {
			t.Errorf("%q: got %q, %v; wanted %q", c.text, got, err, c.want)
		}
	}
}

func TestFaultsNameTheLineAndTheFlag(t *testing.T) {
	for text, want := range map[string]string{
		"vertex,value\na,1\nb,x\n":     `t:3: the value "x" is not a number`,
		"vertex,value\na,NaN\n":        `t:2: the value "NaN" is not a number`,
		"vertex,value\na,0x10\n":       "is not a number",
		"vertex,value\na,\n":           `t:2: the value "" is not a number`,
		"vertex,value\n,1\n":           "t:2: the row \"\", \"1\" has no vertex",
		"vertex,value\na,1,5\n":        "t:2: the row has 3 fields",
		"vertex,value\n\"a\"b,1\n":     "t:2: text follows a closing quote",
		"a;1,234\n":                    "--decimal comma or --decimal point",
		"a;1,5\nb;2.5\n":               "t:2: the value \"2.5\" does not use the same decimal mark",
		"vertex,colour\na,red\nb,blue": "t:1: found no value column",
	} {
		if got, err := readValues(text, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %q, %v; wanted %q", text, got, err, want)
		}
	}
}

func TestDamagedTablesAreReadOrRefused(t *testing.T) {
	seed := rand.Uint64()
	t.Log("seed", seed)
	random := rand.New(rand.NewPCG(seed, 0))
	const pieces = "\n\t ,;\"#({}.0a"
	for range 1000 {
		text := goodTables[random.IntN(len(goodTables))].text
		for range 3 {
			at := random.IntN(len(text) + 1)
			text = text[:at] + string(pieces[random.IntN(len(pieces))]) + text[min(len(text), at+random.IntN(3)):]
		}
		if _, err := readValues(text, Options{Bare: random.IntN(2) == 0}); err != nil && !strings.HasPrefix(err.Error(), "t:") {
			t.Fatalf("%q: the error does not name the file: %v", text, err)
		}
	}
}

func TestRealWeatherReadings(t *testing.T) {
	dir := os.Getenv("SANGUINE_TESTDATA")
	if dir == "" {
		t.Skip("SANGUINE_TESTDATA is not set")
	}
	f, err := textfile.Open(filepath.Join(dir, "weather", "texas-wind.csv"), "")
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	rows, err := New(f, Options{},
		Column{Names: []string{"latitude"}, Numeric: true},
		Column{Names: []string{"longitude"}, Numeric: true},
		Column{Names: []string{"value"}, Numeric: true})
	if err != nil {
		t.Fatal(err)
	}
	count, north, sum := 0, 0.0, 0.0
	for ; rows.Next(); count++ {
		latitude, _ := rows.Float(0)
		value, _ := rows.Float(2)
		north, sum = max(north, latitude), sum+value
	}
	if got := fmt.Sprintf("%d %.4f %.6f %v", count, north, sum/float64(count), rows.Err()); got != "186 36.4140 12.666695 <nil>" {
		t.Errorf("got %s", got)
	}
}
