package bus

import (
	"encoding/json"
	"time"
)

// A worker repeats its pull, quickly at first so that a leader that starts a moment later need not wait.
const (
	firstPullRepeat = 4 * time.Millisecond
	lastPullRepeat  = 250 * time.Millisecond
	// maxSpareTasks bounds what two leaders can send beyond what was pulled.
	maxSpareTasks = 16
)

// pulls is a worker's side of the queue. It is used on the worker's thread, so one that is stuck stops pulling.
type pulls struct {
	started  bool
	region   int
	received uint64
	waiting  []func(task []byte)
	spare    [][]byte
}

// Pull implements node.Env. A node pulls from one region.
func (l *Loop) Pull(region int, got func([]byte)) {
	p := &l.pulls
	if len(p.spare) > 0 {
		task := p.spare[0]
		p.spare = p.spare[1:]
		l.After(0, func() { got(task) })
		return
	}
	p.region = region
	p.waiting = append(p.waiting, got)
	l.sendPull()
	if !p.started {
		p.started = true
		l.repeatPull(firstPullRepeat)
	}
}

func (l *Loop) repeatPull(delay time.Duration) {
	l.After(delay, func() {
		l.sendPull()
		l.repeatPull(min(2*delay, lastPullRepeat))
	})
}

func (l *Loop) sendPull() {
	p := &l.pulls
	data, err := json.Marshal(pull{Version: pullVersion, Worker: l.self, Region: p.region, Received: p.received, Wanted: len(p.waiting)})
	if err == nil {
		_ = l.job.bus.conn.Publish(l.job.Subject(pullsSuffix), data) // it is repeated
	}
}

func (l *Loop) takeTask(number uint64, task []byte) {
	p := &l.pulls
	p.received = max(p.received, number)
	if len(p.waiting) == 0 {
		if len(p.spare) < maxSpareTasks {
			p.spare = append(p.spare, task)
		}
		return
	}
	got := p.waiting[0]
	p.waiting = p.waiting[1:]
	got(task)
}
