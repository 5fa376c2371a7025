package predicate

import "strings"

// Lock is the Peterson lock between two vertices, by their names. Its users
// agree on the order, by convention A < B.
type Lock struct{ A, B string }

// Role says which of a lock's three variables is meant.
type Role uint8

// The variables of a lock. FlagA and FlagB also number its two sides.
const (
	FlagA Role = iota
	FlagB
	Turn
)

// Escaping leaves "_" free to separate the names.
var (
	escaper   = strings.NewReplacer("%", "%25", "_", "%5F")
	unescaper = strings.NewReplacer("%25", "%", "%5F", "_")
)

// String returns "A_B". Within a name, "_" is written %5F and "%" is %25.
func (l Lock) String() string { return escaper.Replace(l.A) + "_" + escaper.Replace(l.B) }

// Key returns flagA_B_A, flagA_B_B or turnA_B. A flag holds true or false. The
// turn holds a vertex's name, unescaped.
func (l Lock) Key(role Role) string {
	switch role {
	case FlagA:
		return "flag" + l.String() + "_" + escaper.Replace(l.A)
	case FlagB:
		return "flag" + l.String() + "_" + escaper.Replace(l.B)
	}
	return "turn" + l.String()
}

// ParseLockVariable is the inverse of Lock.Key. It returns false for any key
// that Key would not have written.
func ParseLockVariable(key string) (Lock, Role, bool) {
	if !strings.HasPrefix(key, "flag") && !strings.HasPrefix(key, "turn") {
		return Lock{}, 0, false
	}
	a, rest, _ := strings.Cut(key[len("flag"):], "_")
	b, side, _ := strings.Cut(rest, "_")
	lock := Lock{unescaper.Replace(a), unescaper.Replace(b)}
	role := Turn
	switch side {
	case a:
		role = FlagA
	case b:
		role = FlagB
	}
	if a == "" || b == "" || a == b || lock.Key(role) != key {
		return Lock{}, 0, false
	}
	return lock, role, true
}

// Name returns the name of the lock's mutual-exclusion predicate.
func (l Lock) Name() string { return "mutex" + l.String() }

// Predicate returns "both sides are inside, each by some replica's view" as a
// formula, which is exact where flag and turn are written in one step.
func (l Lock) Predicate() Predicate {
	inside := func(own, rival Role, name string) [2]Clause {
		is := func(role Role, op Op, value string) Condition {
			return Condition{Variable: Variable{Name: l.Key(role)}, Op: op, Value: value, View: name}
		}
		raised := is(own, Equal, "true")
		return [2]Clause{{raised, is(rival, NotEqual, "true")}, {raised, is(Turn, Equal, name)}}
	}
	p := Predicate{Name: l.Name(), Kind: Semilinear}
	for _, a := range inside(FlagA, FlagB, l.A) {
		for _, b := range inside(FlagB, FlagA, l.B) {
			p.Clauses = append(p.Clauses, Clause{a[0], a[1], b[0], b[1]})
		}
	}
	return p
}

// LockView follows one replica's copy of a lock, and tells which sides it has
// let in. A side is let in once it has raised its flag, given the turn away,
// and the rival's flag is down or the turn has come back. It stays in until it
// lowers its flag or asks anew. The zero value is a free lock.
type LockView struct {
	raised, yielded, inside [2]bool
	turn                    Role
}

// SetFlag records a write of side's flag, FlagA or FlagB.
func (v *LockView) SetFlag(side Role, up bool) {
	if v.raised[side] != up {
		v.raised[side] = up
		v.yielded[side] = false
		v.inside[side] = false
		v.admit()
	}
}

// Yield records that side gave the turn to its rival. If the write lost to the
// rival's newer one, so that the turn stays with side, applied is false.
func (v *LockView) Yield(side Role, applied bool) {
	v.yielded[side] = v.raised[side]
	v.inside[side] = false
	v.turn = side
	if applied {
		v.turn = 1 - side
	}
	v.admit()
}

func (v *LockView) admit() {
	for side := FlagA; side <= FlagB; side++ {
		if v.yielded[side] && (!v.raised[1-side] || v.turn == side) {
			v.inside[side] = true
		}
	}
}

// Inside reports whether this view has let side in.
func (v *LockView) Inside(side Role) bool { return v.inside[side] }

// Free reports whether both flags are down, so that the view can be forgotten.
func (v *LockView) Free() bool { return !v.raised[FlagA] && !v.raised[FlagB] }
