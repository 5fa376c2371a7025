package framework

import (
	"errors"
	"slices"
)

// residualNumber counts the aggregators from 1, and is zero if none is the residual.
func (t *Traits) residualNumber() int {
	return 1 + slices.Index(t.Aggregators, AnyAggregator(t.Residual))
}

func (t *Traits) checkResidual() error {
	if t.Residual != nil && t.residualNumber() == 0 {
		return errors.New("its Traits have a Residual that is not among their Aggregators")
	}
	return nil
}
