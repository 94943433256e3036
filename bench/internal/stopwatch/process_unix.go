//go:build unix

package main

import (
	"os"
	"os/exec"
	"runtime"
	"syscall"
)

// cancelWithChildren puts cmd in its own process group, which ends as one.
func cancelWithChildren(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}

// peakBytes returns the largest resident size, or 0 if the process never ran.
func peakBytes(state *os.ProcessState) int64 {
	if state == nil {
		return 0
	}
	peak := int64(state.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // int32 on some platforms
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak << 10
}
