package apps

import (
	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/apps/weather"
	"github.com/sanguine-graph/sanguine/framework"
)

// All returns the built-in apps, for a binary that offers them beside its own.
func All() []framework.App {
	return []framework.App{color.App(), weather.App()}
}
