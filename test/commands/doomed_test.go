package commands_test

import (
	"context"
	"log"
	"os"
	"regexp"

	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/apps/communities"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/graphs"
)

// doomed takes a graph, a folder and a pattern. It runs communities with the server, the monitor
// and the workers in its one process, which it kills as a line of the log matches the pattern.
func doomed() {
	g, err := graphs.Load(os.Args[1], graphs.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	logger := zerolog.New(tripwire{regexp.MustCompile(os.Args[3])})
	ctx := context.Background()
	client, err := framework.Open(ctx, framework.Config{Data: os.Args[2], Logger: &logger})
	if err != nil {
		log.Fatal(err)
	}
	search := communities.Program{Resolution: 1, Tries: 1, Iterations: 1}
	job, err := framework.Submit(ctx, client, "communities", g, search, framework.WithBatch(2))
	if err != nil {
		log.Fatal(err)
	}
	log.Fatal("the job ended, and nothing killed it: ", job.Wait(ctx))
}

type tripwire struct{ pattern *regexp.Regexp }

func (t tripwire) Write(line []byte) (int, error) {
	if !t.pattern.Match(line) {
		return len(line), nil
	}
	self, err := os.FindProcess(os.Getpid())
	if err != nil {
		return 0, err
	}
	return 0, self.Kill()
}
