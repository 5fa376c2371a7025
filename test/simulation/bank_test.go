package simulation

import (
	"fmt"

	"github.com/sanguine-graph/sanguine/framework"
)

// bank moves money between arbitrary accounts, and keeps each branch's sum in a shared total.
// Every serial run keeps the bank's sum at zero, and each total equal to its accounts.
type bank struct {
	phases int
	glitch *glitch // or nil
	// torn hears of an update that saw books that do not balance, whether or not it commits. It may be nil.
	torn func(what string)
}

type account struct {
	Balance int32
	Spoilt  bool
}

// Int is the value as predicates see it.
func (a account) Int() int64 {
	if a.Spoilt {
		return -1
	}
	return 0
}

const branches = 3

var branchSums = framework.NewSharedTotals()

func (bank) Traits() framework.Traits {
	return framework.Traits{SharedTotals: []*framework.SharedTotals{branchSums}}
}

func (bank) Init(v framework.Vertex) account {
	balance := int32(0)
	if id := v.ID(); id^1 < v.NumVertices() {
		balance = int32(50 - 100*(id%2))
	}
	branchSums.Add(v, v.ID()%branches, float64(balance))
	return account{Balance: balance}
}

func (p bank) Update(v *framework.Scope[account]) error {
	amount := v.Rand().Int32N(10)
	switch branch := v.ID() % branches; v.Rand().IntN(8) {
	case 0:
		p.audit(v)
	case 1:
		amount += int32(branchSums.Get(v, branch)) % 7
	case 2, 3:
		amount += int32(branchSums.Coarse(v, branch, 16)) / 16
	}
	payee := v.At(v.Rand().IntN(v.NumVertices()))
	if named, found := v.Named(payee.Name()); !found || named.ID() != payee.ID() {
		return fmt.Errorf("vertex %q cannot be found by its name", payee.Name())
	}
	pay(v, v.At(v.ID()), -amount)
	pay(v, payee, amount)
	v.Set(account{v.Value().Balance, p.glitch.strikes(v.ID(), v.Round())})
	return nil
}

func pay(in framework.Call, to framework.Ref[account], amount int32) {
	a := to.Value()
	a.Balance += amount
	to.Set(a)
	branchSums.Add(in, to.ID()%branches, float64(amount))
}

func (p bank) audit(v *framework.Scope[account]) {
	var sums [branches]int32
	for id := range v.NumVertices() {
		sums[id%branches] += v.At(id).Value().Balance
	}
	if p.torn != nil && (sums[0]+sums[1]+sums[2] != 0 || float64(sums[0]) != branchSums.Get(v, 0)) {
		p.torn(fmt.Sprintf("the branches as %v, and the first one's total as %g", sums, branchSums.Get(v, 0)))
	}
}

// NextPhase charges a fee, and lets everyone pay again.
func (p bank) NextPhase(job *framework.Quiet[account]) error {
	pay(job, job.At(job.Rand().IntN(job.NumVertices())), -1)
	pay(job, job.At(0), 1)
	if job.Phase()+1 < p.phases {
		job.SignalAll()
	}
	return nil
}

func (p bank) Check(r *framework.Result[account]) error {
	var sums [branches]int32
	for id, a := range r.Values {
		sums[id%branches] += a.Balance
	}
	for branch, sum := range sums {
		if total := branchSums.Final(r, branch); total != float64(sum) {
			return fmt.Errorf("branch %d holds %d, and its total is %g", branch, sum, total)
		}
	}
	if sums[0]+sums[1]+sums[2] != 0 || r.Rounds != p.phases {
		return fmt.Errorf("after %d rounds the branches hold %v", r.Rounds, sums)
	}
	return nil
}
