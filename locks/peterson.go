package locks

// Store is what the protocol needs of the replicated store.
type Store interface {
	// Claim writes the flags and turns, and returns for each claim the number of
	// replicas by whose view the task is inside.
	Claim(task TaskID, claims []Claim) (views []uint8, err error)
	// Release drops flags without waiting for an answer.
	Release(task TaskID, claims []Claim)
	// ViewsToEnter is the number of views that let a task in.
	ViewsToEnter() int
}

// Acquire takes a task's locks in one batch. It returns the vertices that lost
// one, in order, and has released all of theirs. Claims are grouped by owner.
func Acquire(store Store, task TaskID, claims []Claim) (losers []uint32, err error) {
	if len(claims) == 0 {
		return nil, nil
	}
	views, err := store.Claim(task, claims)
	if err != nil {
		return nil, err
	}
	var given []Claim
	for start, end := 0, 0; start < len(claims); start = end {
		lost := false
		for ; end < len(claims) && claims[end].Own == claims[start].Own; end++ {
			lost = lost || int(views[end]) < store.ViewsToEnter()
		}
		if lost {
			losers = append(losers, claims[start].Own)
			given = append(given, claims[start:end]...)
		}
	}
	if len(given) > 0 {
		store.Release(task, given)
	}
	return losers, nil
}
