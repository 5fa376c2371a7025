package bus

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
)

func startLoop(t *testing.T, j *Job, role node.Role, id uint64) *Loop {
	l := must(j.NewLoop(t.Context(), node.Address{Role: role, ID: id}, zerolog.Nop()))
	go l.Run()
	return l
}

func pullInto(worker *Loop, region int, tasks chan<- string) {
	worker.Post(func() { worker.Pull(region, func(task []byte) { tasks <- string(task) }) })
}

func TestTasksReachTheirRegionFromALeaderThatStartsLater(t *testing.T) {
	j := newJob(t)
	near := make(chan string)
	far := make(chan string)
	pullInto(startLoop(t, j, node.Worker, 1), 0, near)
	pullInto(startLoop(t, j, node.Worker, 2), 1, far)
	leader := startLoop(t, j, node.Leader, 0)
	large := strings.Repeat("far", testPayload)
	leader.Enqueue(1, []byte(large))
	leader.Enqueue(0, []byte("near"))
	if <-near != "near" || <-far != large {
		t.Error("a task went astray")
	}
}

func TestAPullOutlivesALostTask(t *testing.T) {
	j := newJob(t)
	leader := startLoop(t, j, node.Leader, 0)
	leader.queue.hear(must(json.Marshal(pull{Version: pullVersion, Worker: node.Address{Role: node.Worker, ID: 1}, Wanted: 1})))
	leader.Enqueue(0, []byte("lost"))
	leader.Enqueue(0, []byte("next"))
	tasks := make(chan string)
	pullInto(startLoop(t, j, node.Worker, 1), 0, tasks)
	if got := <-tasks; got != "next" {
		t.Errorf("got %q", got)
	}
}

func TestTasksAreSpreadAndNeverExceedThePulls(t *testing.T) {
	q := queue{job: newJob(t), tasks: map[int][]queuedTask{}}
	wants := func(id uint64) {
		q.hear(must(json.Marshal(pull{Version: pullVersion, Worker: node.Address{ID: id}, Wanted: 2})))
	}
	sent := func() []uint64 { return []uint64{q.pullers[0].sent, q.pullers[1].sent} }
	wants(1)
	wants(2)
	q.add(0, nil)
	q.add(0, nil)
	if !slices.Equal(sent(), []uint64{1, 1}) {
		t.Errorf("two tasks went out as %v", sent())
	}
	for range 5 {
		q.add(0, nil)
	}
	wants(1) // a repeat, which crossed the tasks
	if !slices.Equal(sent(), []uint64{2, 2}) {
		t.Errorf("seven tasks went out as %v", sent())
	}
}
