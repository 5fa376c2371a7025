//go:build unix

package fleet

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

func TestAttributesReachAWorkerInAnotherProcess(t *testing.T) {
	const towns = 20_000 // more than a block holds
	var rates, roads, want strings.Builder
	rates.WriteString("id,rate\n")
	roads.WriteString("source,target,km\n")
	for town := range towns {
		next := (town + 1) % towns
		previous := (town + towns - 1) % towns
		fmt.Fprintf(&rates, "%d,%d\n", town, town%7)
		fmt.Fprintf(&roads, "%d,%d,%d\n", town, next, town%100)
		fmt.Fprintf(&want, "%d\t%d\n", town, next%7*(town%100)+previous%7*(previous%100))
	}
	s, _ := newShell(t).with("TALLY_APP=tolls").serving(sanguine, "serve")
	s.write("towns.csv", rates.String())
	s.write("roads.csv", roads.String())
	id := s.submit(tally, "tolls", "roads.csv", "--vertex-table=towns.csv")
	s.start(tally, "worker", "--workers=1")
	if got := s.run(tally, "result", id); got != want.String() {
		t.Errorf("the tolls start %.60q, want %.60q", got, &want)
	}
	s.expect(s.run(tally, "verify", id), "the whole job")
}

func TestEveryAppOutlivesAWorker(t *testing.T) {
	for app, params := range map[string]string{
		"bfs": "", "sssp": "", "wcc": "", "lcc": "", "kcore": "", "cdlp": "iterations=3", "pagerank": "iterations=4", "weather": "steps=4",
		"mis": "", "matching": "", "gibbs": "sweeps=4", "color": "passes=2",
		"communities": "tries=1 iterations=1", "als": "sweeps=2", "scc": "", "msf": "", "maxflow": "source=0_0 sink=5_5",
	} {
		t.Run(app, func(t *testing.T) {
			local := newShell(t)
			args := []string{app, smallGraph}
			switch app {
			case "als":
				args = []string{app, local.ratings(), "--bipartite"}
			case "scc":
				args = []string{app, local.cycles(), "--directed"}
			}
			for param := range strings.FieldsSeq(params) {
				args = append(args, "--param", param)
			}
			s, _ := local.serving(sanguine, "serve")
			// Far from the journal and with one small task at a time, this worker takes seconds over any job.
			far := s.start(sanguine, "worker", "--workers=1", "--region=1")
			id := strings.TrimSpace(s.run(sanguine, append([]string{"submit", "--wan=lab100", "--in-flight=1", "--batch=8"}, args...)...))
			s.watch(id).reaches("a commit, and another task in hand", func(s job.Status) bool {
				return s.Committed > 0 && len(s.Workers) == 1 && s.Workers[0].Tasks > 0
			})
			far.kill()
			s.start(sanguine, "worker", "--workers=1", "--region=0")

			result := s.run(sanguine, "result", id) // which runs the app's check
			s.expect(s.run(sanguine, "verify", id), "the whole job")
			ordered := app == "mis" || app == "matching" || app == "gibbs" || app == "color" || app == "communities"
			if !ordered && result != local.run(sanguine, append([]string{"run"}, args...)...) {
				t.Error("the result differs from that of an embedded run")
			}
		})
	}
}

// cycles writes a chain of triangles, and returns its name.
func (s shell) cycles() string {
	edges := ""
	for v := 0; v < smallVertices; v += 3 {
		edges += fmt.Sprintf("%d %d\n%[2]d %[3]d\n%[3]d %[1]d\n%[3]d %[4]d\n", v, v+1, v+2, v+3)
	}
	s.write("cycles.edgelist", edges)
	return "cycles.edgelist"
}

// ratings writes a table of users and items, and returns its name.
func (s shell) ratings() string {
	table := "user,item,rating\n"
	for user := range smallVertices {
		table += fmt.Sprintf("%d,%d,%d\n%[1]d,%[4]d,3\n", user, user%7, user%5, 7+user%3)
	}
	s.write("ratings.csv", table)
	return "ratings.csv"
}
