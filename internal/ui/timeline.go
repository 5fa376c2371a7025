package ui

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/inspect"
)

// timeline is one abort or violation, laid out for templates/timeline.html. Places are percentages of its width.
type timeline struct {
	inspect.Event
	Kind  string
	Lanes []lane
	Ticks []mark
	Rule  *mark // the moment that decided it, across all lanes

	from time.Time
	span time.Duration
}

// lane is a task, or what one replica saw.
type lane struct {
	Title, Detail string
	Steps         []step
	End           *mark
}

type step struct {
	Class, Label string
	X, Width     float64
}

type mark struct {
	Class, Label string
	X            float64
}

// Anchor keeps a label near either side within the picture.
func (m mark) Anchor() string {
	const margin = 15 // percent
	switch {
	case m.X < margin:
		return "start"
	case m.X > 100-margin:
		return "end"
	}
	return "middle"
}

func abortTimeline(event inspect.Event) timeline {
	t := newTimeline("abort", event)
	for i, task := range event.Tasks {
		if i == 0 {
			t.addTask(task, "aborted", "aborted")
		} else {
			t.addTask(task, "committed", fmt.Sprintf("committed version %d", event.Committed))
		}
	}
	if event.Committed > 0 && !event.Tasks[0].Read.IsZero() {
		t.Rule = &mark{Label: fmt.Sprintf("read version %d", event.Read), X: t.at(event.Tasks[0].Read)}
	}
	return t
}

func violationTimeline(event inspect.Event) timeline {
	t := newTimeline("violation", event)
	for _, task := range event.Tasks {
		t.addTask(task, "judged", fmt.Sprintf("record %d", task.Seq))
	}
	for _, witness := range event.Cut {
		t.Lanes = append(t.Lanes, lane{
			Title: fmt.Sprintf("replica %d", witness.Replica), Detail: witness.Held, Steps: t.step("held", "held", witness.From, witness.To),
		})
	}
	if !event.Detected.IsZero() {
		t.Rule = &mark{Label: "detected", X: t.at(event.Detected)}
	}
	return t
}

func newTimeline(kind string, event inspect.Event) timeline {
	t := timeline{Event: event, Kind: kind}
	times := []time.Time{event.Detected}
	for _, task := range event.Tasks {
		times = append(times, task.Pulled, task.Locked, task.Read, task.Appended)
	}
	for _, witness := range event.Cut {
		times = append(times, witness.From, witness.To)
	}
	times = slices.DeleteFunc(times, time.Time.IsZero)
	if len(times) == 0 {
		return t
	}
	t.from = slices.MinFunc(times, time.Time.Compare)
	t.span = max(slices.MaxFunc(times, time.Time.Compare).Sub(t.from), time.Microsecond)
	gap := tickGap(t.span)
	for i := range t.span/gap + 1 {
		t.Ticks = append(t.Ticks, mark{Label: (i * gap).String(), X: t.at(t.from.Add(i * gap))})
	}
	t.Ticks[0].Label = "0"
	return t
}

// tickGap returns the least round duration that marks a span with few enough ticks.
func tickGap(span time.Duration) time.Duration {
	const mostTicks = 5
	power := time.Duration(math.Pow(10, math.Floor(math.Log10(float64(span/mostTicks)))))
	for _, factor := range []time.Duration{1, 2, 5} {
		if span/(power*factor) < mostTicks {
			return power * factor
		}
	}
	return 10 * power
}

func (t *timeline) at(moment time.Time) float64 {
	return hundredths(100 * float64(moment.Sub(t.from)) / float64(t.span))
}

func hundredths(x float64) float64 { return math.Round(100*x) / 100 }

// step returns nothing for a step whose times are not known, and keeps a short one visible.
func (t *timeline) step(class, doing string, from, to time.Time) []step {
	if from.IsZero() || to.IsZero() {
		return nil
	}
	const leastWidth = 0.4 // percent
	took := max(0, to.Sub(from))
	precision := time.Microsecond
	if took >= time.Millisecond {
		precision = 100 * time.Microsecond
	}
	label := fmt.Sprintf("%s for %s", doing, took.Round(precision))
	width := max(leastWidth, hundredths(t.at(to)-t.at(from)))
	return []step{{Class: class, Label: label, X: min(t.at(from), 100-leastWidth), Width: width}}
}

func (t *timeline) addTask(task inspect.Task, class, end string) {
	l := lane{Title: task.Vertex, Detail: fmt.Sprintf("task %s, region %d", task.ID, task.Region), Steps: slices.Concat(
		t.step("locking", "locking", task.Pulled, task.Locked),
		t.step("reading", "reading", task.Locked, task.Read),
		t.step("running", "running and sending", task.Read, task.Appended),
	)}
	if task.Seq == 0 {
		l.Detail = "task " + task.ID + ", record not found"
	}
	if !task.Appended.IsZero() {
		l.End = &mark{class, end, t.at(task.Appended)}
	}
	t.Lanes = append(t.Lanes, l)
}
