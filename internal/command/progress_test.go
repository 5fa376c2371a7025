package command

import (
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

func TestProgressIsOfTheWholeJobOrHasNoShare(t *testing.T) {
	converging := job.Progress{Convergence: &job.Convergence{Residual: 0.00321, Tolerance: 1e-6}}
	for want, status := range map[string]job.Status{
		`^13% \|.*\| about 1m5s left, round 14 of 100 with 1 vertex to go;`: {
			Round: 13, Rounds: 100, Active: 1000, Pending: 1, Progress: job.Progress{SecondsLeft: 64.2},
		},
		`^99% \|.*\| round 2 of 2 `:                                          {Round: 1, Rounds: 2, Active: 10},
		`^75% \|.*\| round 1 with 25 of 100 active vertices to go;`:          {Active: 100, Pending: 25, Progress: job.Progress{OnlyRound: true}},
		`^round 14 with 1 of 1,000 active vertices to go;`:                   {Round: 13, Active: 1000, Pending: 1},
		`^round 14, residual 0.0032 \(tolerance 1e-06\), with 0 of 9 active`: {Round: 13, Active: 9, Progress: converging},
		`^round 15, residual `:                                               {Round: 14, Rounds: 10_000, Active: 9, Progress: converging},
		`^step 2, round 4 with`:                                              {Step: 2, Round: 3, Active: 9},
	} {
		status.State = job.Running
		if line := progressLine(status, 120); !regexp.MustCompile(want).MatchString(line) {
			t.Errorf("got %q, want %s", line, want)
		}
	}
}

func TestEveryCommandNamesWhatItIsMissing(t *testing.T) {
	var walk func(*cobra.Command)
	walk = func(cmd *cobra.Command) {
		for _, args := range [][]string{nil, strings.Fields("a b c d")} {
			err := cmd.ValidateArgs(args)
			if err != nil && !regexp.MustCompile(`is missing [A-Z]+: |"[abcd]" is`).MatchString(err.Error()) {
				t.Errorf("%s %v: %v", cmd.Name(), args, err)
			}
		}
		for _, child := range cmd.Commands() {
			walk(child)
		}
	}
	walk((&tool{name: "sanguine"}).root())
}
