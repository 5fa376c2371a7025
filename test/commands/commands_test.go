package commands_test

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/sanguine-graph/sanguine/apps"
	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/framework/cli"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"sanguine": func() { cli.Main(apps.All()...) },
		"mine":     func() { cli.Main(framework.NewApp("degree", "each vertex's degree", degree{})) },
		"piped":    func() { cli.Main(framework.NewApp("relay", "three steps", relay{})) },
		"tolls":    func() { cli.Main(framework.NewApp("toll", "a price for each road", tolling{})) },
		"doomed":   doomed,
	})
}

// degree is a user's own app, which misbehaves on request.
type degree struct {
	Fault string `param:"fault" help:"error, panic, init, wrong or endless"`
}

func (p degree) Init(v framework.Vertex) int {
	if p.Fault == "init" && v.Name() == "b" {
		panic("no start")
	}
	return 0
}

func (p degree) Update(v *framework.Scope[int]) error {
	v.Set(v.Degree())
	if v.Name() != "b" {
		return nil
	}
	switch p.Fault {
	case "error":
		return errors.New("out of paint")
	case "panic":
		panic("out of paint")
	case "wrong":
		v.Set(-1)
	case "endless":
		v.Signal()
		return os.WriteFile("started", nil, 0o600)
	}
	return nil
}

func (degree) Check(r *framework.Result[int]) error {
	for v, value := range r.Values {
		if value != r.Graph.Degree(v) {
			return errors.New("vertex " + r.Graph.Name(v) + " is wrong")
		}
	}
	return nil
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// exits CODE PROGRAM ARGS... wants that exit code.
		"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			var exit *exec.ExitError
			if err := ts.Exec(args[1], args[2:]...); !errors.As(err, &exit) || strconv.Itoa(exit.ExitCode()) != args[0] {
				ts.Fatalf("want exit code %s; got %v", args[0], err)
			}
		},
		// await FILE waits until it exists.
		"await": func(ts *testscript.TestScript, _ bool, args []string) {
			poll := time.Tick(10 * time.Millisecond)
			limit := time.After(time.Minute)
			for _, err := os.Stat(ts.MkAbs(args[0])); err != nil; _, err = os.Stat(ts.MkAbs(args[0])) {
				select {
				case <-poll:
				case <-limit:
					ts.Fatalf("%v", err)
				}
			}
		},
	}})
}
