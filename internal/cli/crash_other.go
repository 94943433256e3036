//go:build !linux || race

package cli

// Other systems offer no stable system call for a failing runtime to make, and
// page to disk sooner than refuse memory. The race detector's own calls cannot be
// made from there.

func reportCrashes() {}

func removeOnCrash(string) (forget func()) { return func() {} }
