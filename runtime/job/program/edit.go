package program

import "errors"

// ErrStartOver is a program's answer to a change that it cannot repair.
var ErrStartOver = errors.New("the program must run again from its start")
