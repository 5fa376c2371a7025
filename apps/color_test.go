package apps_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// oneTask makes a run repeatable, so that a longer one starts as a shorter one did.
var oneTask = framework.WithBatch(65536)

func colors(t *testing.T, g *graphs.Graph, p color.Program, with ...framework.Option) int {
	return int(slices.Max(run(t, g, p, with...).Values)) + 1
}

func TestPassesNeverAddAColor(t *testing.T) {
	g := must(graphs.ErdosRenyi(60, 0.25, 1))
	together(t, func(s *sideBySide) {
		s.run("near", func(t *testing.T) {
			var counts []int
			for _, passes := range []int{1, 2, 3, 8} {
				counts = append(counts, colors(t, g, color.Program{Passes: passes}, oneTask))
			}
			if !slices.IsSortedFunc(counts, func(a, b int) int { return b - a }) || counts[0] == counts[len(counts)-1] {
				t.Errorf("got %v colours, want a count that falls and never rises", counts)
			}
		})
		s.run("aws", func(t *testing.T) {
			one := colors(t, g, color.New(), oneTask)
			more := verified(t, g, color.Program{Passes: 4}, oneTask, framework.WithWAN("aws"))
			if got := int(slices.Max(more.Values)) + 1; got > one {
				t.Errorf("got %d colours from one pass and %d from four", one, got)
			}
		})
	})
}

func TestPassesReachTheLeastOnGrids(t *testing.T) {
	t.Parallel()
	grid := must(graphs.Grid(30, 30))
	if got := colors(t, grid, color.Program{Passes: 1000}); got != 2 {
		t.Errorf("got %d colours, want 2", got)
	}
	if got := colors(t, must(graphs.Grid(7, 7)), color.Program{Passes: 10, Distance: 2}); got != 5 {
		t.Errorf("got %d colours at distance 2, want 5", got)
	}
}

// The counts for two passes are those of networkx 3.6.1's DSATUR.
func TestPassesBeatDSATUR(t *testing.T) {
	together(t, func(s *sideBySide) {
		for file, want := range map[string]struct{ dsatur, searched int }{
			"myciel5": {6, 6}, "anna": {11, 11}, "queen8_8": {12, 9}, "le450_15a": {17, 15}, "DSJC250.5": {37, 31},
		} {
			s.run(file, func(t *testing.T) {
				g := must(graphs.Load(dataFile(t, "dimacs", file+".col"), graphs.ReadOptions{}))
				two := colors(t, g, color.Program{Passes: 2}, oneTask)
				more := colors(t, g, color.Program{Passes: 30}, oneTask)
				if two != want.dsatur || more > want.searched {
					t.Errorf("got %d and then %d colours, want %d and then at most %d", two, more, want.dsatur, want.searched)
				}
			})
		}
	})
}

// enrolments reads a Toronto exam list, which has a line of exams for each student.
func enrolments(t *testing.T, file string) *graphs.Graph {
	text := must(os.ReadFile(dataFile(t, "exams", file)))
	if strings.HasSuffix(file, ".gz") {
		text = must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(text)))))
	}
	table := bytes.NewBufferString("student,exam\n")
	for student, exams := range strings.Split(string(text), "\n") {
		for exam := range strings.FieldsSeq(exams) {
			fmt.Fprintf(table, "%d,%s\n", student, exam)
		}
	}
	return must(graphs.Read(table, "enrolments.csv", graphs.ReadOptions{Bipartite: true}))
}

func TestTimetablesHaveThePublishedPeriods(t *testing.T) {
	together(t, func(s *sideBySide) {
		for file, published := range map[string]int{"hec-s-92.stu": 17, "car-s-91.stu.gz": 28} {
			s.run(file, func(t *testing.T) {
				if got := colors(t, enrolments(t, file), color.Program{Passes: 60, Side: "target"}, oneTask); got > published {
					t.Errorf("got %d periods, want at most %d", got, published)
				}
			})
		}
	})
}

func TestFixedColorsAndDistanceHoldUnderConflict(t *testing.T) {
	g := must(graphs.PowerLawCluster(100, 2, 0.3, 1))
	fixed := slices.Repeat([]float64{math.NaN()}, g.NumVertices())
	fixed[0] = 3
	fixed[1] = 1000
	fixed[50] = 0
	together(t, func(s *sideBySide) {
		for _, p := range []color.Program{{}, {Distance: 2}, {Passes: 4}, {Passes: 4, Distance: 2}} {
			s.nearAndFar(fmt.Sprintf("%+v", p), 25, func(t *testing.T, with ...framework.Option) {
				r := verified(t, g, p, append(with, framework.WithInput(fixed))...)
				if got := []int32{r.Values[0], r.Values[1], r.Values[50]}; !slices.Equal(got, []int32{3, 1000, 0}) {
					t.Errorf("the fixed colours became %v", got)
				}
			})
		}
	})
}

func TestBadColoringsAreRefused(t *testing.T) {
	t.Parallel()
	star := parse("a b\na c\na d\n", false)
	fixing := func(a, b, c float64) framework.Option { return framework.WithInput([]float64{a, b, c, math.NaN()}) }
	refused(t, star, color.New(), `the fixed colours clash: neighbours "a" and "c" both have colour 1`, fixing(1, 2, 1))
	refused(t, star, color.Program{Distance: 2}, `"b" and "c" share the neighbour "a"`, fixing(1, 2, 2))
	refused(t, star, color.New(), `vertex "b" is fixed at 1.5`, fixing(0, 1.5, 1))
	refused(t, star, color.New(), `vertex "a" is fixed at -1`, fixing(-1, 1, 1))
	refused(t, star, color.Program{Distance: 3}, "must be 1 or 2")
	refused(t, star, color.Program{Side: "left"}, "must be source or target")
	refused(t, star, color.Program{Side: "target"}, "add --bipartite")
	refused(t, must(star.WithSides([]uint8{0, 1, 1, 1})), color.Program{Side: "target"}, "only the target side", fixing(0, 1, 2))
}
