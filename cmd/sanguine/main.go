// Command sanguine runs the built-in vertex programs.
package main

import (
	"github.com/sanguine-graph/sanguine/apps"
	"github.com/sanguine-graph/sanguine/framework/cli"
)

func main() { cli.Main(apps.All()...) }
