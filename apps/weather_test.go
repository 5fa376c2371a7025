package apps_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/weather"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

func TestWeatherEqualsAPlainLoop(t *testing.T) {
	const steps, diffusion = 8, 0.25
	g := must(graphs.Grid(9, 11))
	start := make([]float64, g.NumVertices())
	heat := 0.0
	for v := range start {
		start[v] = float64(v * v % 31)
		heat += start[v]
	}
	want := start
	for range steps {
		next := make([]float64, len(want))
		for v := range next {
			flow := 0.0
			for _, n := range g.Neighbors(v) {
				flow += diffusion * (want[n] - want[v])
			}
			next[v] = want[v] + flow
		}
		want = next
	}
	together(t, func(s *sideBySide) {
		s.nearAndFar("synchronous", 10, func(t *testing.T, with ...framework.Option) {
			r := verified(t, g, weather.Program{Steps: steps, Diffusion: diffusion}, append(with, framework.WithInput(start))...)
			total := 0.0
			for v, cell := range r.Values {
				total += cell.Temperature
				if cell.Temperature != want[v] {
					t.Fatalf("vertex %d: got %v, want %v", v, cell.Temperature, want[v])
				}
			}
			if math.Abs(total-heat) > 1e-9 || r.Stats.LockConflicts > 0 {
				t.Errorf("got heat %v and %d lock conflicts, want %v and none", total, r.Stats.LockConflicts, heat)
			}
		})
		for _, p := range []weather.Program{{Steps: 2, InPlace: true}, {Steps: 2, Writes: 0.25}, {Steps: 2, Writes: 0.5}} {
			s.nearAndFar(fmt.Sprint("in place ", p.Writes), 20, func(t *testing.T, with ...framework.Option) {
				if r := verified(t, g, p, with...); r.Stats.Committed != 2*99 {
					t.Errorf("got %d commits, want two for each vertex", r.Stats.Committed)
				}
			})
		}
		s.run("tolerance", func(t *testing.T) {
			r := verified(t, g, weather.Program{Steps: 1000, Tolerance: 0.01}, framework.WithInput(start))
			if r.Rounds < 10 || r.Rounds == 1000 || strings.Contains(weather.Program{Tolerance: 0.01}.Describe(r), "not settled") {
				t.Errorf("got %d rounds, want the tolerance to end the job", r.Rounds)
			}
		})
	})
}

// When only a hub is updated, the vertices that change are those that it wrote.
func TestWritesIsTheShareOfWrites(t *testing.T) {
	t.Parallel()
	const leaves = 29
	var edges strings.Builder
	for leaf := range leaves {
		fmt.Fprintln(&edges, "hub", leaf)
	}
	for share, want := range map[float64]int{0: 1, 0.25: 10, 0.5: 30} {
		r := run(t, parse(edges.String(), false), hubAlone{weather.Program{Steps: 1, InPlace: true, Writes: share}})
		written := 0
		for v, cell := range r.Values {
			if cell != (weather.Program{}).Init(r.Vertex(v)) {
				written++
			}
		}
		if written != want {
			t.Errorf("writes=%v: got %d writes beside %d reads, want %d", share, written, leaves+1, want)
		}
	}
}

type hubAlone struct{ weather.Program }

func (hubAlone) Starts(v framework.Vertex) bool { return v.Name() == "hub" }

func loadReadings(t *testing.T, p weather.Program, table string) (*framework.Loaded[weather.Cell], error) {
	path := filepath.Join(t.TempDir(), "readings.csv")
	if err := os.WriteFile(path, []byte(table), 0o600); err != nil {
		t.Fatal(err)
	}
	return framework.LoadTable(path, p)
}

func fill(t *testing.T, p weather.Program, table string, with ...framework.Option) *framework.Result[weather.Cell] {
	t.Helper()
	loaded, err := loadReadings(t, p, table)
	if err != nil {
		t.Fatal(err)
	}
	return run(t, loaded.Graph, loaded.Program, append(with, framework.WithInput(loaded.Input))...)
}

func TestWeatherFillsGaps(t *testing.T) {
	together(t, func(s *sideBySide) {
		for name, c := range map[string]struct {
			program    weather.Program
			table, gap string
		}{
			"by header":         {weather.Program{}, "id,Temp (C),Lon,Lat\na,10,-1.5,0\nb,,0,0\nc,20,1.5,0\n", "0,0"},
			"a spreadsheet's":   {weather.Program{}, "\ufefflat;lng;Ozon\r\n0;-1,5;10\r\n0;0;n/a\r\n0;1,5;20,0\r\n", "0,0"},
			"by parameter":      {weather.Program{Latitude: "y", Longitude: "x", Reading: "4"}, "x,y,value,t\n-1,0,0,10\n0,0,0,\n1,0,0,20\n", "0,0"},
			"repeats averaged":  {weather.Program{}, "lat,lon,value\n0,-1,5\n0,-1,15\n0,0,\n0,1,20\n", "0,0"},
			"the date line":     {weather.Program{Neighbors: 2}, "lat,lon,value\n0,179,10\n0,180,\n0,-179,20\n0,170,0\n0,171,0\n", "0,180"},
			"a cluster of gaps": {weather.Program{Neighbors: 1}, "lat,lon,value\n0,0,\n0,1,\n9,9,15\n", "0,0"},
			"a grid":            {weather.Program{Grid: 5}, "lat,lon,value\n2,-2,10\n-2,2,20\n", "0.00,0.00"},
			"in place":          {weather.Program{Grid: 5, InPlace: true}, "lat,lon,value\n2,178,10\n-2,-178,20\n", "0.00,180.00"},
		} {
			s.run(name, func(t *testing.T) {
				if got, found := fill(t, c.program, c.table).Value(c.gap); !found || math.Abs(got.Temperature-15) > 0.01 {
					t.Errorf("got %v (found: %t), want 15", got.Temperature, found)
				}
			})
		}
		s.run("aws", func(t *testing.T) {
			if got := fill(t, weather.Program{}, "lat,lon,value\n0,-1,10\n0,0,\n0,1,20\n", framework.WithWAN("aws")).Values[1]; math.Abs(got.Temperature-15) > 0.01 {
				t.Errorf("got %v, want 15", got.Temperature)
			}
		})
	})
}

func TestBadReadingsAreRefused(t *testing.T) {
	for reason, c := range map[string]struct {
		program weather.Program
		table   string
	}{
		`readings.csv:3: latitude "95"`: {weather.Program{}, "lat,lon,value\n1,2,3\n95,2,3\n"},
		`readings.csv:2: latitude ""`:   {weather.Program{}, "lat,lon,value\n,2,3\n1,2,3\n"},
		"readings.csv:4:":               {weather.Program{}, "lat,lon,value\n1,2,3\n2,2,3\n3,2,warm\n"},
		"not finite":                    {weather.Program{}, "lat,lon,value\n1,2,inf\n"},
		"no reading to fill":            {weather.Program{}, "lat,lon,value\n1,2,\n"},
		`no column "rain"`:              {weather.Program{Reading: "rain"}, "lat,lon,value\n1,2,3\n"},
		"--param reading=COLUMN":        {weather.Program{}, "lat,lon,name\n1,2,x\n"},
		"more than one place":           {weather.Program{Grid: 9}, "lat,lon,value\n1,2,3\n"},
		"grid is 2":                     {weather.Program{Grid: 2}, "lat,lon,value\n1,2,3\n"},
	} {
		_, err := loadReadings(t, c.program, c.table)
		wantError(t, err, reason)
	}
}

// separation grows with the great-circle distance between two places, each a latitude and a longitude.
func separation(a, b [2]float64) float64 {
	const radians = math.Pi / 180
	north := math.Sin((a[0] - b[0]) * radians / 2)
	east := math.Sin((a[1] - b[1]) * radians / 2)
	return north*north + math.Cos(a[0]*radians)*math.Cos(b[0]*radians)*east*east
}

func TestPlacesAreJoinedToTheirNearest(t *testing.T) {
	const count, neighbors = 300, 4
	random := rand.New(rand.NewPCG(1, 1))
	places := make([][2]float64, count)
	table := "lat,lon,value\n"
	for v := range places {
		places[v] = [2]float64{180*random.Float64() - 90, 360*random.Float64() - 180}
		table += fmt.Sprintf("%v,%v,1\n", places[v][0], places[v][1])
	}
	g := must(loadReadings(t, weather.Program{Neighbors: neighbors}, table)).Graph
	for v, from := range places {
		order := random.Perm(count)
		slices.SortFunc(order, func(a, b int) int {
			return int(math.Copysign(1, separation(from, places[a])-separation(from, places[b])))
		})
		for _, near := range order[1 : 1+neighbors] {
			if !slices.Contains(g.Neighbors(v), uint32(near)) {
				t.Fatalf("place %d is not joined to %d, one of its nearest", v, near)
			}
		}
	}
}

// Each tenth of the stations is hidden in turn. With -v it prints the figures in docs/apps.md.
func TestFillingBeatsTheNearestStation(t *testing.T) {
	t.Parallel()
	text := must(os.ReadFile(dataFile(t, "weather", "texas-wind.csv")))
	rows := must(csv.NewReader(strings.NewReader(string(text))).ReadAll())
	header := rows[0]
	rows = rows[1:]
	number := func(row, column int) float64 { return must(strconv.ParseFloat(rows[row][column], 64)) }
	const longitude, latitude, temperature = 1, 2, 3
	at := func(row int) [2]float64 { return [2]float64{number(row, latitude), number(row, longitude)} }
	var absolute, squared [2]float64 // of the filling, and of the nearest station
	for fold := range 10 {
		table := strings.Join(header, ",") + "\n"
		for i, row := range rows {
			row = slices.Clone(row)
			if i%10 == fold {
				row[temperature] = ""
			}
			table += strings.Join(row, ",") + "\n"
		}
		r := fill(t, weather.Program{}, table)
		for hidden := fold; hidden < len(rows); hidden += 10 {
			nearest := (fold + 1) % 10
			for i := range rows {
				if i%10 != fold && separation(at(i), at(hidden)) < separation(at(nearest), at(hidden)) {
					nearest = i
				}
			}
			for i, guess := range []float64{r.Values[hidden].Temperature, number(nearest, temperature)} {
				miss := guess - number(hidden, temperature)
				absolute[i] += math.Abs(miss) / float64(len(rows))
				squared[i] += miss * miss / float64(len(rows))
			}
		}
	}
	t.Logf("mean absolute error %.2f against %.2f; root mean square %.2f against %.2f", absolute[0], absolute[1], math.Sqrt(squared[0]), math.Sqrt(squared[1]))
	if absolute[0] >= absolute[1] || squared[0] >= squared[1] {
		t.Error("the filling is no better than the nearest station's reading")
	}
}
