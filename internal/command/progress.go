package command

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

// stallRepeat is the least time between two notes of what a job waits for.
const stallRepeat = 5 * time.Second

// progress shows a running job: as a bar on a terminal, and elsewhere only when it stalls.
type progress struct {
	tool    *tool
	enabled bool
	bar     *progressbar.ProgressBar

	waiting string
	noted   time.Time
}

func (t *tool) newProgress() *progress {
	return &progress{tool: t, enabled: isTerminal(os.Stderr) && !t.quiet && !t.logJSON && t.verbosity == 0}
}

// The bar's errors are those of the terminal, which must not fail a job.
func (p *progress) show(status job.Status) {
	if status.Waiting != "" && status.Waiting != p.waiting && time.Since(p.noted) > stallRepeat {
		p.clear()
		p.tool.note("waiting for " + status.Waiting)
		p.waiting = status.Waiting
		p.noted = time.Now()
	} else if status.Waiting == "" {
		p.waiting = ""
	}
	if !p.enabled || status.State != job.Running {
		return
	}
	const steps, barWidth = 1000, 24
	if p.bar == nil {
		p.bar = progressbar.NewOptions(steps, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetWidth(barWidth),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(true), progressbar.OptionShowDescriptionAtLineEnd())
	}
	p.bar.Describe(fmt.Sprintf("round %d: %s committed, %s aborted", status.Round+1, grouped(status.Committed), grouped(status.Aborted)))
	// A bar that reaches its end is finished for good, and another round may follow.
	_ = p.bar.Set(min(int(steps*status.Share()), steps-1))
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
