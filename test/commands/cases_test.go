package commands_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// counts matches what 'info --json' says of a graph that gets no note.
func counts(vertices, edges string) string {
	return `^\{ "format": "\w+", "vertices": ` + vertices + `, "edges": ` + edges + `, .*"notes": \[\]`
}

// rightResults has a pattern for what each command prints, with its white space as single spaces.
// The ranks and distances are networkx's.
var rightResults = map[string]string{
	"run sssp osmnx.graphml --weight length":                      `least was kept.* 9100000001 0 9100000002 80.5 9100000003 120.5 `,
	"run sssp parallel.csv":                                       `least was kept.* port 0 mill 4 farm 6 `,
	"run sssp osmnx.graphml":                                      `^note: .*pass --weight length`,
	"run sssp temporal.txt":                                       `^note: .*Unix times; pass --weight none`,
	"run sssp cyto.graphml":                                       `^61 0 62 3.5 `,
	"run pagerank pr-weighted.csv --directed --weight weight":     `^a 0.48648\d* b 0.42216\d* c 0.09135`,
	"run pagerank pr-loop.txt --directed":                         `a 0.25892\d* b 0.25758\d* c 0.44599\d* d 0.0375`,
	"run pagerank pr-dangling.txt --directed --init personal.csv": `a 0.34727\d* b 0.14759\d* c 0.27304\d* d 0.23208\d* e 0 `,
	"run cdlp lpa-star.txt":                                       `note: the labels had not settled`,
	"run wcc pandas-float.csv":                                    `^note: "2" and "2.0" look alike`,

	"run weather pr-dangling.txt --init init-space.txt -p steps=1": `^a 1.83333\d* b 1.91666\d* c 2.5 d 4.08333\d* e 4.66666`,
	"run weather pr-dangling.txt --init init-own-header.csv":       `gives no value to 3 vertices.*check passed`,
	"run weather pr-dangling.txt --init init-no-header.csv":        `gives no value to 3 vertices.*check passed`,

	"info --json matrix-gephi.csv":               counts("4", "2"),
	"info --json matrix-pandas.csv":              counts("4", "3"),
	"info --json matrix-bare.csv":                counts("5", "4"),
	"info --json triples.tsv":                    counts("5", "3"),
	"info --json colon-adj.txt --format adjlist": counts("4", "4"),
	"info --json neo4j-apoc.csv":                 counts("4", "2"),
	"info --json edges.jsonl":                    counts("3", "2"),
	"info --json e.parquet":                      counts("3", "2"),
	"info --json graphology.json":                counts("3", "2"),
	"info --json r-write-table.txt":              counts("3", "3"),
	"info --json rdd-tuples.txt":                 counts("3", "3"),
	"info --json graphx-edges.txt":               counts("3", "3"),
	"info --json numbered-rows.txt":              `"vertices": 6, "edges": 6, .*--source 2 --target 3 --weight 4`,
	"info --json ratings.csv":                    `pass --bipartite`,
	"info --json u.data":                         `the third was read as the weight`,

	"info --json giraph.txt":      `^sanguine: giraph.txt: this is Giraph's JSON`,
	"info --json edge-index.csv":  `^sanguine: edge-index.csv: .* an edge index`,
	"info --json gephi/nodes.csv": `^sanguine: gephi/nodes.csv: this is a node table`,
	"info --json g.gdf":           `^sanguine: g.gdf: this is GDF`,
	"info --json g.gpickle":       `^sanguine: g.gpickle: this is a Python pickle, which is not text`,

	// These follow the advice of those above, or show what their counts do not.
	"run sssp temporal.txt --weight none":                            `^1 0 2 1 3 2 4 3 `,
	"run communities lpa-star.txt":                                   `^hub 0 l1 0 l2 0 l3 0 m 1 n 1 `,
	"run color pr-dangling.txt --init init-own-header.csv":           `a 1 b \d c 0 `,
	"run color pr-dangling.txt --init init-no-header.csv":            `a 1 b \d c 0 `,
	"info --json ratings.csv --bipartite":                            counts("5", "4"),
	"info --json u.data --bipartite --weight 3":                      counts("5", "4"),
	"info --json numbered-rows.txt --source 2 --target 3 --weight 4": counts("6", "6"),
	"info --json lpa-star.txt --vertex-table gephi/nodes.csv":        `"vertices": 10, .*"name": "Label"`,
	"convert matrix-pandas.csv - --to edgelist":                      `^Ida Jon 2 Ida Kai 1 Kai Lea 3 `,
	"convert triples.tsv - --to edgelist":                            `g1 g2 g2 g3 g4 g5 `,
	"convert neo4j-apoc.csv - --to edgelist":                         `0 1 2 1 2 3 `,
	"convert edges.jsonl - --to edgelist":                            `^a b 2 b c 3 `,
	"convert graphology.json - --to edgelist":                        `a b 4 b c 2 `,
	"convert r-write-table.txt - --to edgelist":                      `^10 11 10 12 11 12 `,
}

// The cases lie beside the real data. They are modelled on common tools' exports, and expected.tsv lists their commands.
func TestFilesAsToolsExportThem(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(os.Getenv("SANGUINE_TESTDATA"), "..", "cases", "files")
	listed, err := os.ReadFile(filepath.Join(dir, "expected.tsv"))
	if err != nil {
		t.Skip("there are no cases beside SANGUINE_TESTDATA")
	}
	_, rows, _ := strings.Cut(string(listed), "\n")
	for row := range strings.Lines(rows) {
		if command := strings.Split(row, "\t")[1]; rightResults[command] == "" {
			t.Errorf("no result is given for %q", command)
		}
	}
	for command, want := range rightResults {
		cmd := exec.Command("sanguine", strings.Fields(command)...)
		cmd.Dir = dir
		printed, err := cmd.CombinedOutput()
		got := strings.Join(strings.Fields(string(printed)), " ") + " "
		refused := strings.HasPrefix(want, "^sanguine:")
		if !regexp.MustCompile(want).MatchString(got) || (err != nil) != refused {
			t.Errorf("%s: %v, and want %q in:\n%s", command, err, want, printed)
		}
	}
}
