//go:build !linux

package cluster

import "syscall"

func tiedToParent() *syscall.SysProcAttr { return nil }
