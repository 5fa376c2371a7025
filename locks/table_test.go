package locks

import (
	"errors"
	"slices"
	"testing"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

func task(number uint64) TaskID { return TaskID{Epoch: 1, Number: number} }

// replicas is a store that waits for all its tables, and enters on a majority.
type replicas struct {
	tables []*Table
	err    error
}

func (r replicas) ViewsToEnter() int { return len(r.tables)/2 + 1 }

func (r replicas) Claim(task TaskID, claims []Claim) ([]uint8, error) {
	views := slices.Repeat([]uint8{uint8(len(r.tables))}, len(claims))
	for _, table := range r.tables {
		for _, at := range table.Claim(task, claims) {
			views[at]--
		}
	}
	return views, r.err
}

func (r replicas) Release(task TaskID, claims []Claim) {
	for _, table := range r.tables {
		table.Release(task, claims)
	}
}

func TestTheFirstToClaimIsInside(t *testing.T) {
	table := NewTable()
	a := []Claim{{1, 2}}
	b := []Claim{{2, 1}}
	inside := func(step string, id uint64, claims []Claim, want bool) {
		if got := table.Claim(task(id), claims) == nil; got != want {
			t.Errorf("%s: inside is %t", step, got)
		}
	}
	inside("first", 1, a, true)
	inside("its rival", 2, b, false)
	inside("first, repeated", 1, a, true)
	inside("its rival, repeated", 2, b, false)
	table.Release(task(1), a)
	inside("its rival, after the release", 2, b, true)
	inside("the rival's retry", 3, b, true)
	inside("the rival's late claim", 2, b, false)
	table.Release(task(2), b)
	inside("against the retry's flag", 4, a, false)
	table.ReleaseEnded(func(id TaskID) bool { return id != task(4) })
	inside("once the retry has ended", 4, a, true)
	table.ReleaseEnded(func(TaskID) bool { return true })
	if table.Len() != 0 {
		t.Errorf("%d edges remain", table.Len())
	}
}

func TestALoserReleasesAllItsLocks(t *testing.T) {
	store := replicas{tables: []*Table{NewTable(), NewTable(), NewTable()}}
	store.tables[0].Claim(task(1), []Claim{{8, 1}, {9, 2}})
	store.tables[1].Claim(task(1), []Claim{{8, 1}})
	losers, err := Acquire(store, task(2), []Claim{{1, 7}, {1, 8}, {2, 9}})
	if err != nil || !slices.Equal(losers, []uint32{1}) {
		t.Fatalf("losers = %v: %v", losers, err)
	}
	if losers, _ := Acquire(store, task(3), []Claim{{7, 1}, {9, 2}}); !slices.Equal(losers, []uint32{9}) {
		t.Errorf("the next task's losers = %v", losers)
	}
	store.err = errors.New("no quorum")
	if _, err := Acquire(store, task(4), []Claim{{3, 4}}); !errors.Is(err, store.err) {
		t.Errorf("got %v", err)
	}
}

func TestNamesSurviveEncoding(t *testing.T) {
	claims := []Claim{{1<<32 - 1, 0}, {0, 1<<32 - 1}, {5, 6}}
	if got := ReadClaims(codec.NewReader(AppendClaims(nil, claims))); !slices.Equal(got, claims) {
		t.Errorf("got %v", got)
	}
	early := TaskID{Epoch: 7, Number: 1<<32 - 1}
	late := TaskID{Epoch: 8, Number: 1}
	if UnpackTaskID(early.Pack()) != early || early.Pack() >= late.Pack() {
		t.Errorf("%s packs as %x, and %s as %x", early, early.Pack(), late, late.Pack())
	}
}
