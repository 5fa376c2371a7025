package predicate

import (
	"math/rand/v2"
	"testing"
)

var testLock = Lock{"a", "b"}

// peterson runs the real algorithm on a weak store. Side i reads replica i, and
// its writes reach the other replica later, in order.
type peterson struct {
	stores  [2]map[string]string
	views   [2]LockView
	delayed [2][]func()
	steps   [2]int // what each side does next
	atomic  bool   // whether flag and turn are one write
}

const (
	raiseStep = iota
	yieldStep
	waitStep
	insideStep
)

func newPeterson(atomic bool) *peterson {
	return &peterson{stores: [2]map[string]string{{}, {}}, atomic: atomic}
}

func nameOf(side Role) string { return [2]string{testLock.A, testLock.B}[side] }

func (p *peterson) write(side Role, flag string, yield bool) {
	at := func(replica Role) {
		if flag != "" {
			p.stores[replica][testLock.Key(side)] = flag
			p.views[replica].SetFlag(side, flag == "true")
		}
		if yield {
			p.stores[replica][testLock.Key(Turn)] = nameOf(1 - side)
			p.views[replica].Yield(side, true)
		}
	}
	at(side)
	p.delayed[side] = append(p.delayed[side], func() { at(1 - side) })
}

func (p *peterson) step(side Role) {
	store := p.stores[side]
	switch p.steps[side] {
	case raiseStep:
		p.write(side, "true", p.atomic)
		if p.atomic {
			p.steps[side]++
		}
	case yieldStep:
		p.write(side, "", true)
	case waitStep:
		if store[testLock.Key(1-side)] == "true" && store[testLock.Key(Turn)] != nameOf(side) {
			return
		}
	case insideStep:
		p.write(side, "false", false)
	}
	p.steps[side] = (p.steps[side] + 1) % (insideStep + 1)
}

func (p *peterson) deliver(side Role) {
	if queue := p.delayed[side]; len(queue) > 0 {
		queue[0]()
		p.delayed[side] = queue[1:]
	}
}

// play runs a script: a or b is a step of that side, and A or B delivers its
// oldest delayed write.
func (p *peterson) play(script string) {
	for _, c := range script {
		if c >= 'a' {
			p.step(Role(c - 'a'))
		} else {
			p.deliver(Role(c - 'A'))
		}
	}
}

func (p *peterson) bothInside() bool { return p.steps == [2]int{insideStep, insideStep} }

func (p *peterson) viewsFlag() bool { return p.views[0].Inside(FlagA) && p.views[1].Inside(FlagB) }

func (p *peterson) paperFlags() bool {
	holds := func(side Role) bool {
		return p.shows(Clause{
			{Variable: Variable{Name: testLock.Key(side)}, Value: "true"},
			{Variable: Variable{Name: testLock.Key(Turn)}, Value: nameOf(side)},
		}, p.stores[:]...)
	}
	return holds(FlagA) && holds(FlagB)
}

// formulaFlags evaluates Lock.Predicate, with each side at its own replica.
func (p *peterson) formulaFlags() bool {
	for _, clause := range testLock.Predicate().Clauses {
		if terms := clause.Terms(); p.shows(terms[0], p.stores[0]) && p.shows(terms[1], p.stores[1]) {
			return true
		}
	}
	return false
}

func (*peterson) shows(term Clause, stores ...map[string]string) bool {
	for _, store := range stores {
		holds := true
		for _, c := range term {
			holds = holds && c.Holds(store[c.Name])
		}
		if holds {
			return true
		}
	}
	return false
}

func TestPaperFormulaMissesBothInside(t *testing.T) {
	p := newPeterson(false)
	p.play("aaabbb")
	if !p.bothInside() || !p.viewsFlag() || !p.formulaFlags() || p.paperFlags() {
		t.Fatalf("both inside %v, views %v, formula %v, paper %v", p.bothInside(), p.viewsFlag(), p.formulaFlags(), p.paperFlags())
	}
	for _, move := range "abAAABBB" {
		p.play(string(move))
		if p.paperFlags() {
			t.Fatal("the paper's formula caught up after all")
		}
	}
}

func TestPaperFormulaFlagsNeitherInside(t *testing.T) {
	p := newPeterson(false)
	// Each side has a round alone, their writes cross, and both raise a flag.
	p.play("aaaabbbbAAABBBab")
	if p.steps != [2]int{yieldStep, yieldStep} || !p.paperFlags() || p.viewsFlag() {
		t.Fatalf("steps %v, paper %v, views %v", p.steps, p.paperFlags(), p.viewsFlag())
	}
}

func TestViewsAgreeWithPetersonRuns(t *testing.T) {
	broken := 0
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 0))
		p := newPeterson(seed&1 == 0)
		eager := seed&2 == 0
		for range 60 {
			p.play(string("abAB"[r.IntN(4)]))
			for side := FlagA; eager && side <= FlagB; side++ {
				if p.steps[side] == waitStep {
					p.step(side)
				}
			}
			if p.bothInside() {
				broken++
			}
			// A side that is slow to read may be flagged before it has entered.
			if p.bothInside() && !p.viewsFlag() || eager && p.viewsFlag() && !p.bothInside() {
				t.Fatalf("seed %d: both inside %v, but views say %v", seed, p.bothInside(), p.viewsFlag())
			}
			if p.atomic && p.formulaFlags() != p.viewsFlag() {
				t.Fatalf("seed %d: formula %v, views %v", seed, p.formulaFlags(), p.viewsFlag())
			}
		}
	}
	if broken == 0 {
		t.Fatal("no run broke the lock")
	}
}

func TestLockNamesAreUnambiguous(t *testing.T) {
	names := []string{"a", "b", "a_b", "b_a", "_", "a_", "%5F", "%", "é", "10", "9"}
	for _, a := range names {
		for _, b := range names {
			for role := FlagA; role <= Turn && a != b; role++ {
				key := Lock{a, b}.Key(role)
				if lock, got, ok := ParseLockVariable(key); !ok || lock != (Lock{a, b}) || got != role {
					t.Errorf("%s came back as %q, %v, %v", key, []string{lock.A, lock.B}, got, ok)
				}
			}
		}
	}
	if key := (Lock{"x", "y"}).Key(FlagA); key != "flagx_y_x" {
		t.Errorf("key = %s", key)
	}
	for _, key := range []string{"", "flag", "turn_", "flagx_y", "flagx_y_z", "turnx_y_x", "turnx_x", "turnx_y_", "turn%_y", "x_y"} {
		if _, _, ok := ParseLockVariable(key); ok {
			t.Errorf("%q was taken for a lock's variable", key)
		}
	}
}
