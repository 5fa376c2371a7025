package paper

import (
	"sync/atomic"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// meter counts the updates that an app runs, committed or not, and can make each one costly.
// The cost is a wait, which holds the worker as computing would if each had a core of its own.
type meter struct {
	program.App
	cost time.Duration
	ran  atomic.Uint64
}

type meteredProgram struct {
	program.Program
	meter *meter
}

type meteredUpdater struct {
	program.Updater
	meter *meter
}

func (m *meter) Configure(params map[string]string) (program.Program, error) {
	configured, err := m.App.Configure(params)
	return meteredProgram{configured, m}, err
}

func (p meteredProgram) Updater(frame *program.Frame) program.Updater {
	return meteredUpdater{p.Program.Updater(frame), p.meter}
}

func (u meteredUpdater) Update() error {
	u.meter.ran.Add(1)
	if u.meter.cost > 0 {
		time.Sleep(u.meter.cost)
	}
	return u.Updater.Update()
}
