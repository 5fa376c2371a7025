//go:build !linux

package fleet

import "syscall"

func tiedToParent() *syscall.SysProcAttr { return nil }
