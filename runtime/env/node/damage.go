package node

import "errors"

// ErrDamaged reports stored data that is not as it was written. Trying again will not help.
var ErrDamaged = errors.New("the data is damaged")
