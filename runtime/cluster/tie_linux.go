package cluster

import "syscall"

// tiedToParent has the kernel end even a frozen child, which cannot see its pipe close.
func tiedToParent() *syscall.SysProcAttr { return &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL} }
