package cli_test

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"strings"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/framework/cli"
)

// Popular marks the vertices with many neighbours.
type Popular struct {
	Friends int `param:"friends" help:"how many neighbours make a vertex popular"`
}

func (Popular) Init(framework.Vertex) bool { return false }

func (p Popular) Update(v *framework.Scope[bool]) error {
	v.Set(v.Degree() >= p.Friends)
	return nil
}

// All that your own main needs is the call to cli.Main.
func init() {
	if os.Getenv("POPULAR_MAIN") != "" {
		cli.Main(framework.NewApp("popular", "vertices with many neighbours", Popular{Friends: 10}))
	}
}

// Main exits, so this example starts its own binary again for each command.
func Example() {
	for _, args := range []string{"apps", "run popular - --param friends=2"} {
		command := exec.Command(os.Args[0], strings.Fields(args)...)
		command.Env = append(os.Environ(), "POPULAR_MAIN=1")
		command.Stdin = strings.NewReader("ann bob\nbob cy\n")
		command.Stdout = os.Stdout
		if err := command.Run(); err != nil {
			log.Fatal(err)
		}
		fmt.Println("--")
	}
	// Output:
	// popular: vertices with many neighbours
	//     friends=10  int  how many neighbours make a vertex popular
	// --
	// ann	false
	// bob	true
	// cy	false
	// --
}
