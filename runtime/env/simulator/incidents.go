package simulator

import "time"

// weather is the state of the faults.
type weather struct {
	stormy           bool
	calmed           time.Duration // when they stopped
	partitions       int           // so far
	bothReachStorage bool          // in this partition, so that two monitors can lead at once
}

func (w *world) beginFaults() {
	if !w.weather.stormy {
		return
	}
	for at := time.Second; at < w.Faults.For; at += time.Second {
		w.clock.after(at, nil, w.provoke)
	}
	w.clock.after(w.Faults.For, nil, w.calm)
}

// provoke may start an incident within the next few hops. Incidents follow a job's work
// because it comes in short bursts between long waits, which a steady rate would mostly miss.
func (w *world) provoke() {
	for fault := Crash; fault <= Partition; fault++ {
		if w.strikes(fault) {
			w.clock.after(w.upTo(10*w.Latency), nil, func() { w.beginIncident(fault) })
		}
	}
}

func (w *world) beginIncident(fault Fault) {
	if !w.weather.stormy {
		return
	}
	switch fault {
	case Crash:
		w.crash(w.victim())
	case Blackout:
		for _, s := range w.seats {
			w.crash(s)
		}
		clear(w.queues)
	case Freeze:
		if s := w.victim(); s.process != nil {
			s.process.frozen = true
			w.lasts(fault, s, s.process.wake)
		}
	default:
		w.partition()
	}
}

// victim picks each role as often as the others, however many nodes it has.
func (w *world) victim() *seat {
	var roles [][]*seat
	for i, s := range w.seats {
		if i == 0 || s.address.Role != w.seats[i-1].address.Role {
			roles = append(roles, nil)
		}
		roles[len(roles)-1] = append(roles[len(roles)-1], s)
	}
	seats := roles[w.random.IntN(len(roles))]
	return seats[w.random.IntN(len(seats))]
}

func (w *world) lasts(fault Fault, s *seat, end func()) {
	outage := w.outage()
	log := w.logger(s)
	log.Info().Stringer("for", outage).Msg(fault.String())
	w.clock.after(outage, nil, end)
}

func (w *world) crash(s *seat) {
	if s.process != nil {
		w.lasts(Crash, s, s.start)
		s.kill()
	}
}

func (w *world) partition() {
	w.weather.partitions++
	number := w.weather.partitions
	first := w.victim()
	w.weather.bothReachStorage = w.random.IntN(2) == 0
	for _, s := range w.seats {
		s.apart = s == first || w.random.IntN(4) == 0
	}
	w.lasts(Partition, first, func() {
		if number == w.weather.partitions {
			w.rejoin()
		}
	})
}

func (w *world) rejoin() {
	for _, s := range w.seats {
		s.apart = false
	}
	for region := range w.queues {
		w.match(&w.queues[region])
	}
}

// calm stops the faults. What they have delayed still arrives late.
func (w *world) calm() {
	if !w.weather.stormy {
		return
	}
	w.weather.stormy = false
	w.weather.calmed = w.clock.now
	w.rejoin()
	for _, s := range w.seats {
		s.start()
		s.process.wake()
	}
}
