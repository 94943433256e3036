//go:build !unix

package main

import (
	"os"
	"os/exec"
)

// cancelWithChildren keeps the default, which ends only the process itself.
func cancelWithChildren(*exec.Cmd) {}

// peakBytes returns 0, for "not measured".
func peakBytes(*os.ProcessState) int64 { return 0 }
