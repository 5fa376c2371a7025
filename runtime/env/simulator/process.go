package simulator

import "time"

// process is one start of a node. It implements node.Env.
type process struct {
	world   *world
	seat    *seat
	receive func([]byte)
	stop    func()

	skew     time.Duration // of its clock
	pace     float64       // how long its timers take while faults last, as a share of the true time
	lastSent time.Duration // when the last of its ordered messages arrives

	dead   bool
	frozen bool
	held   []func() // what came due while it was frozen
}

func (p *process) run(callback func()) {
	switch {
	case p.dead:
	case p.frozen:
		p.held = append(p.held, callback)
	default:
		callback()
	}
}

func (p *process) wake() {
	for _, callback := range p.held {
		p.world.clock.after(0, p, callback)
	}
	p.frozen = false
	p.held = nil
}

// Now implements node.Env.
func (p *process) Now() time.Time { return epoch.Add(p.world.clock.now + p.skew) }

// After implements node.Env.
func (p *process) After(delay time.Duration, fire func()) {
	if p.world.weather.stormy {
		delay = time.Duration(float64(delay) * p.pace)
	}
	p.world.clock.after(delay, p, fire)
}
