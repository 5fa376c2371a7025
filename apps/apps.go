package apps

import (
	"github.com/sanguine-graph/sanguine/apps/als"
	"github.com/sanguine-graph/sanguine/apps/bfs"
	"github.com/sanguine-graph/sanguine/apps/cdlp"
	"github.com/sanguine-graph/sanguine/apps/color"
	"github.com/sanguine-graph/sanguine/apps/communities"
	"github.com/sanguine-graph/sanguine/apps/gibbs"
	"github.com/sanguine-graph/sanguine/apps/kcore"
	"github.com/sanguine-graph/sanguine/apps/lcc"
	"github.com/sanguine-graph/sanguine/apps/matching"
	"github.com/sanguine-graph/sanguine/apps/maxflow"
	"github.com/sanguine-graph/sanguine/apps/mis"
	"github.com/sanguine-graph/sanguine/apps/msf"
	"github.com/sanguine-graph/sanguine/apps/pagerank"
	"github.com/sanguine-graph/sanguine/apps/scc"
	"github.com/sanguine-graph/sanguine/apps/sssp"
	"github.com/sanguine-graph/sanguine/apps/wcc"
	"github.com/sanguine-graph/sanguine/apps/weather"
	"github.com/sanguine-graph/sanguine/framework"
)

// All returns the built-in apps, for a binary that offers them beside its own.
func All() []framework.App {
	return []framework.App{
		color.App(), weather.App(), bfs.App(), sssp.App(), wcc.App(), pagerank.App(),
		cdlp.App(), lcc.App(), kcore.App(), mis.App(), matching.App(), gibbs.App(),
		scc.App(), msf.App(), maxflow.App(),
		communities.App(), als.App(),
	}
}
