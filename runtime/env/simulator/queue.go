package simulator

import (
	"bytes"
	"slices"
)

// queue is one region's tasks, and the pulls that wait for them.
type queue struct {
	tasks [][]byte
	pulls []pull
}

type pull struct {
	process *process
	got     func([]byte)
}

// Enqueue implements node.Env.
func (p *process) Enqueue(region int, task []byte) {
	w := p.world
	w.trace.addBytes(task)
	w.provoke()
	if w.strikes(LostTask) {
		return
	}
	p.try(func() {
		w.queues[region].tasks = append(w.queues[region].tasks, task)
		w.match(&w.queues[region])
	})
}

// Pull implements node.Env.
func (p *process) Pull(region int, got func([]byte)) {
	w := p.world
	w.clock.after(w.hop(), nil, func() {
		w.queues[region].pulls = append(w.queues[region].pulls, pull{p, got})
		w.match(&w.queues[region])
	})
}

// match hands tasks out. A frozen worker takes its share, and runs them when it wakes.
func (w *world) match(q *queue) {
	q.pulls = slices.DeleteFunc(q.pulls, func(p pull) bool {
		if p.process.dead || p.process.cutOff() || len(q.tasks) == 0 {
			return p.process.dead
		}
		task := bytes.Clone(q.tasks[0])
		q.tasks = q.tasks[1:]
		w.clock.after(w.hop(), p.process, func() { p.got(task) })
		return true
	})
}
