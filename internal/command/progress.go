package command

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

// stallRepeat is the least time between two notes of what a job waits for.
const stallRepeat = 5 * time.Second

const (
	barSteps  = 1000
	widestBar = 24
	barPart   = 5 // of the terminal's width, at most
)

// progress shows a running job: as a bar on a terminal, and elsewhere only when it stalls.
type progress struct {
	tool    *tool
	enabled bool

	waiting string
	noted   time.Time
}

func (t *tool) newProgress() *progress {
	return &progress{tool: t, enabled: isTerminal(os.Stderr) && os.Getenv("TERM") != "dumb" && !t.quiet && !t.logJSON && t.verbosity == 0}
}

func (p *progress) show(status job.Status) {
	if status.Waiting != "" && status.Waiting != p.waiting && time.Since(p.noted) > stallRepeat {
		p.tool.note("waiting for " + status.Waiting)
		p.waiting = status.Waiting
		p.noted = time.Now()
	} else if status.Waiting == "" {
		p.waiting = ""
	}
	if !p.enabled || status.State != job.Running {
		return
	}
	p.tool.screen.draw(func(width int) string { return progressLine(status, width) })
}

// progressLine puts what matters most first, since a narrow terminal loses its end. It has a bar only if the job's share is known.
func progressLine(status job.Status, width int) string {
	counts := fmt.Sprintf("; %s committed, %s aborted", grouped(status.Committed), grouped(status.Aborted))
	share, known := status.Share()
	switch {
	case status.Step > 0:
		return fmt.Sprintf("step %d, %s%s", status.Step, roundPhrase(status), counts)
	case !known:
		return roundPhrase(status) + counts
	}
	bar := progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(io.Discard), progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(false), progressbar.OptionSetWidth(max(1, min(widestBar, width/barPart))))
	// A job that is still running is never shown as complete.
	_ = bar.Set(min(max(1, int(barSteps*share)), barSteps-1)) // it writes nowhere
	return strings.TrimSpace(bar.String()) + " " + forecastPhrase(status) + counts
}

func (p *progress) clear() { p.tool.screen.erase() }
