package paper

import (
	"math/rand/v2"
	"sync"
)

// step is the conjunctions that turn true or false together.
type step struct {
	number  int
	flipped []int
}

// schedule draws the steps. No client waits for it.
type schedule struct {
	config Conjunctive

	mutex   sync.Mutex
	random  *rand.Rand
	holds   []bool // by conjunction
	current step
	behind  int // clients that have yet to write the current step
	raised  int // conjunctions that it turns true
	planted int // those of the finished steps
}

func newSchedule(config Conjunctive) *schedule {
	s := &schedule{config: config, random: rand.New(rand.NewPCG(config.Seed, 0)), holds: make([]bool, config.Conjunctions)}
	s.draw()
	return s
}

func (s *schedule) draw() {
	s.current = step{number: s.current.number + 1}
	s.behind = s.config.Clients
	s.raised = 0
	for i, held := range s.holds {
		s.holds[i] = s.random.Float64() < s.config.Probability
		if s.holds[i] != held {
			s.current.flipped = append(s.current.flipped, i)
		}
		if s.holds[i] && !held {
			s.raised++
		}
	}
}

func (s *schedule) step() step {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.current
}

// written records that one more client has written the current step, and returns the violations planted so far.
func (s *schedule) written() (planted int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.behind--
	if s.behind == 0 {
		s.planted += s.raised
		s.draw()
	}
	return s.planted
}
