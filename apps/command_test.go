package apps_test

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/sanguine-graph/sanguine/apps"
	"github.com/sanguine-graph/sanguine/framework/cli"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"sanguine": func() { cli.Main(apps.All()...) }})
}

func TestCommandLine(t *testing.T) {
	t.Parallel()
	testscript.Run(t, testscript.Params{Dir: "testdata"})
}
