//go:build !linux

package cli

// Other systems offer no stable system call for a failing runtime to make, and
// page to disk sooner than refuse memory.

func reportCrashes() {}

func removeOnCrash(string) (forget func()) { return func() {} }
