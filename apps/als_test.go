package apps_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/als"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/framework/programtest"
	"github.com/sanguine-graph/sanguine/graphs"
)

type rating struct {
	user, item string
	stars      float64
}

func ratingsGraph(ratings []rating) *graphs.Graph {
	var table strings.Builder
	for _, r := range ratings {
		table.WriteString(r.user + " " + r.item + " " + strconv.FormatFloat(r.stars, 'g', -1, 64) + "\n")
	}
	return twoSided(table.String(), false)
}

func twoSided(table string, directed bool) *graphs.Graph {
	return must(graphs.Read(strings.NewReader(table), "test.edgelist", graphs.ReadOptions{Bipartite: true, Directed: directed}))
}

// heldOutError fits all but every tenth rating, and returns the RMSE on those.
func heldOutError(t *testing.T, ratings []rating, p als.Program) float64 {
	t.Helper()
	var given, held []rating
	sum := 0.0
	for i, r := range ratings {
		if i%10 == 9 {
			held = append(held, r)
			continue
		}
		given = append(given, r)
		sum += r.stars
	}
	result := run(t, ratingsGraph(given), p)
	model := func(name string) als.Model {
		if known, ok := result.Value(name); ok {
			return known
		}
		return als.Model{Bias: sum / float64(len(given)) / 2}
	}
	squares := 0.0
	for _, r := range held {
		squares += math.Pow(r.stars-als.Predict(model("source:"+r.user), model("target:"+r.item)), 2)
	}
	return math.Sqrt(squares / float64(len(held)))
}

// plantedRatings are some cells of a table of biases and three factors, with noise.
func plantedRatings(users, items, cells int, noise, unit float64) (ratings []rating) {
	random := rand.New(rand.NewPCG(1, 2))
	models := make([]als.Model, users+items)
	for v := range models {
		draw := func() float64 { return 0.7 * random.NormFloat64() }
		models[v] = als.Model{Bias: 1.5 + draw()/2, Factors: []float64{draw(), draw(), draw()}}
	}
	for _, cell := range random.Perm(users * items)[:cells] {
		user := cell / items
		item := cell % items
		stars := als.Predict(models[user], models[users+item]) + noise*random.NormFloat64()
		ratings = append(ratings, rating{strconv.Itoa(user), strconv.Itoa(item), unit * stars})
	}
	return ratings
}

func TestALSBeatsBiasesAlone(t *testing.T) {
	for name, c := range map[string]struct {
		ratings []rating
		share   float64 // of the biases' error
	}{
		"dense":       {plantedRatings(60, 40, 2000, 0.3, 1), 0.45},
		"in percent":  {plantedRatings(60, 40, 2000, 0.3, 20), 0.45},
		"tiny unit":   {plantedRatings(60, 40, 2000, 0.3, 1e-6), 0.45},
		"no noise":    {plantedRatings(60, 40, 2000, 0, 1), 0.02},
		"sparse":      {plantedRatings(300, 200, 4000, 0.3, 1), 0.7},
		"mostly luck": {plantedRatings(60, 40, 2000, 10, 1), 1.01},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			got := heldOutError(t, c.ratings, als.New())
			biases := heldOutError(t, c.ratings, als.Program{Sweeps: 6})
			if !(got < c.share*biases) {
				t.Errorf("the error is %g, and that of biases alone %g", got, biases)
			}
		})
	}
}

func TestALSOnRealRatings(t *testing.T) {
	t.Parallel()
	const biasesAlone = 1.5457 // by numpy
	packed := must(os.ReadFile(dataFile(t, "ratings/movietweetings-100k.dat.gz")))
	table := must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(packed)))))
	var ratings []rating
	for line := range strings.Lines(string(table)) {
		fields := strings.Split(line, "::")
		ratings = append(ratings, rating{fields[0], fields[1], must(strconv.ParseFloat(fields[2], 64))})
	}
	plain := heldOutError(t, ratings, als.Program{Sweeps: 10, Penalty: 5})
	learnt := heldOutError(t, ratings, als.Program{Sweeps: als.New().Sweeps})
	got := heldOutError(t, ratings, als.New())
	t.Logf("RMSE %.4f; of biases alone %.4f, and with a penalty of 5 %.4f", got, learnt, plain)
	if math.Abs(plain-biasesAlone) > 1e-4 || got >= min(learnt, biasesAlone) {
		t.Errorf("want the first to be the least, and the last to be %g", biasesAlone)
	}
}

func TestALSUnderAnySchedule(t *testing.T) {
	t.Parallel()
	g := ratingsGraph(plantedRatings(12, 8, 60, 0.3, 1))
	programtest.Run(t, g, als.Program{Factors: 2, Sweeps: 6})
	programtest.Run(t, g, als.Program{Factors: 2, Sweeps: 3, Penalty: 0.5})
	verified(t, g, als.Program{Factors: 2, Sweeps: 6}, framework.WithWorkers(3), framework.WithBatch(3))
}

func TestALSOnOddTables(t *testing.T) {
	t.Parallel()
	for table, want := range map[string]float64{"a x 4\n": 4, "a x 0\nb x 0\n": 0, "a x -3\nb x -3\nb y -3\n": -3} {
		for _, p := range []als.Program{als.New(), {Factors: 3, Sweeps: 5, Penalty: 1e-300}} {
			models := programtest.Run(t, twoSided(table, true), p, programtest.WithSchedules(1))
			if got := als.Predict(models[0], models[1]); math.Abs(got-want) > 1e-6 {
				t.Errorf("%q, %+v: got %g, want %g", table, p, got, want)
			}
		}
	}
}

func TestTheCheckOfALSCanFail(t *testing.T) {
	t.Parallel()
	g := ratingsGraph(plantedRatings(12, 8, 80, 0.1, 1))
	const item = 1
	for _, p := range []als.Program{{Factors: 2, Sweeps: 6}, {Factors: 2, Sweeps: 2, Penalty: 0.5}} {
		r := run(t, g, p)
		right := r.Values[item]
		for _, wrong := range []als.Model{
			{Bias: right.Bias + 1, Factors: right.Factors},
			{Bias: right.Bias - 1, Factors: right.Factors},
			{Bias: right.Bias, Factors: []float64{2 * right.Factors[0], 2 * right.Factors[1]}},
			{Bias: math.NaN(), Factors: right.Factors},
			{Bias: right.Bias, Factors: slices.Concat(right.Factors, []float64{0})},
		} {
			r.Values[item] = wrong
			wantError(t, p.Check(r), strconv.Quote(g.Name(item)))
		}
	}
}

func TestALSRefusesBadInput(t *testing.T) {
	t.Parallel()
	one := twoSided("a x 1\n", false)
	refused(t, parse("a x 1\n", false), als.New(), "--bipartite")
	refused(t, twoSided("a x\n", false), als.New(), "no ratings")
	refused(t, twoSided("a x Infinity\n", false), als.New(), `between "source:a" and "target:x" is +Inf`)
	refused(t, twoSided("a x 1e200\nb x -1e200\n", false), als.New(), "scale them down")
	refused(t, must(parse("a x 1\nx a 2\n", true).WithSides([]uint8{0, 1})), als.New(), "rate each other")
	refused(t, one, als.Program{}, "sweeps is 0")
	refused(t, one, als.Program{Sweeps: 1, Factors: -1}, "factors is -1")
	refused(t, one, als.Program{Sweeps: 1, Penalty: -1}, "penalty is -1")
}
