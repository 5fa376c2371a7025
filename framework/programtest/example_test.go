package programtest_test

import (
	"fmt"
	"strings"

	"github.com/sanguine-graph/sanguine/framework"
	"github.com/sanguine-graph/sanguine/framework/programtest"
	"github.com/sanguine-graph/sanguine/graphs"
)

// LeastID gives each vertex the least ID in its component.
type LeastID struct{}

func (LeastID) Init(v framework.Vertex) int { return v.ID() }

func (LeastID) Update(v *framework.Scope[int]) error {
	for _, id := range v.Neighbors() {
		if id < v.Value() {
			v.Set(id)
			v.SignalNeighbors()
		}
	}
	return nil
}

// Numbering is wrong: an update that aborts has still taken a number.
type Numbering struct{ next *int }

func (Numbering) Init(framework.Vertex) int { return 0 }

func (p Numbering) Update(v *framework.Scope[int]) error {
	*p.next++
	v.Set(*p.next)
	return nil
}

// printer stands in for a test's *testing.T.
type printer struct{}

func (printer) Helper()             {}
func (printer) Logf(string, ...any) {}
func (printer) Fatalf(format string, args ...any) {
	fmt.Println(strings.Split(fmt.Sprintf(format, args...), "\n")[0])
}

func ExampleRun() {
	var t printer
	g, _ := graphs.Grid(2, 3)

	fmt.Println(programtest.Run(t, g, LeastID{}))
	programtest.Run(t, g, Numbering{next: new(int)})
	// Output:
	// [0 0 0 0 0 0]
	// programtest: the program keeps hidden state: it changed its field next.
}
