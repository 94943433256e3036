//go:build !race

package cli

import (
	"os"
	"strings"
	"sync/atomic"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// When memory runs out, or a goroutine panics unguarded, Go's runtime prints a
// stack trace and exits with status 2, and no Go code can recover. But it does
// print through a hook, which it promises to keep (go.dev/issue/67401). Taking
// over there costs nothing at start-up, as a supervising process would.
//
// The hook runs inside the failing runtime. It must not allocate, store a pointer,
// take a lock or call the scheduler.

//go:linkname runtimeWrite runtime.overrideWrite
var runtimeWrite func(fd uintptr, p unsafe.Pointer, n int32) int32

// runtimeLine is the start of the line that the runtime is printing.
var runtimeLine struct {
	text   [200]byte
	length int
}

// unfinished holds the paths, as C strings, of the files that a crash removes.
var unfinished [8]atomic.Pointer[byte]

// reportCrashes makes a crash end the program with one line and exitStopped.
// Setting GOTRACEBACK or one of GODEBUG's traces leaves the runtime to itself.
func reportCrashes() {
	if os.Getenv("GOTRACEBACK") == "" && !strings.Contains(os.Getenv("GODEBUG"), "trace") {
		runtimeWrite = interceptRuntime
	}
}

// removeOnCrash has a crash remove the file at path, until forget is called.
func removeOnCrash(path string) (forget func()) {
	if name, err := syscall.BytePtrFromString(path); err == nil {
		for i := range unfinished {
			if unfinished[i].CompareAndSwap(nil, name) {
				return func() { unfinished[i].CompareAndSwap(name, nil) }
			}
		}
	}
	return func() {}
}

//go:nosplit
func interceptRuntime(fd uintptr, p unsafe.Pointer, n int32) int32 {
	if fd == 2 {
		collectRuntimeText(unsafe.Slice((*byte)(p), n))
		return n
	}
	written, _, errno := syscall.RawSyscall(syscall.SYS_WRITE, fd, uintptr(p), uintptr(n))
	if errno != 0 {
		return -int32(errno)
	}
	return int32(written)
}

func collectRuntimeText(text []byte) {
	for _, c := range text {
		if n := runtimeLine.length; c == '\n' {
			runtimeLine.length = 0
			judgeRuntimeLine(unsafe.String(&runtimeLine.text[0], n))
		} else if n < len(runtimeLine.text) {
			runtimeLine.text[n], runtimeLine.length = c, n+1
		}
	}
}

func judgeRuntimeLine(line string) {
	fatal := strings.HasPrefix(line, "fatal error: ")
	switch {
	case fatal && (strings.Contains(line, "out of memory") || strings.Contains(line, "allocate memory")):
		crash("rooster: limit reached: out of memory\n")
	case strings.HasPrefix(line, "SIGQUIT"):
		crash("rooster: interrupted\n")
	case fatal || strings.HasPrefix(line, "panic: ") || strings.HasPrefix(line, "SIG"):
		crash("rooster: internal error: ", line, "; please report it with the input\n")
	case !strings.HasPrefix(line, "runtime: "): // those are the details ahead of a fatal error
		writeRaw(line)
		writeRaw("\n")
	}
}

// crashing is set by the first of several threads that fail at once.
var crashing atomic.Bool

func crash(message ...string) {
	for !crashing.CompareAndSwap(false, true) {
		unix.RawSyscallNoError(syscall.SYS_SCHED_YIELD, 0, 0, 0)
	}
	here := unix.AT_FDCWD
	for i := range unfinished {
		if name := unfinished[i].Load(); name != nil {
			unix.RawSyscallNoError(syscall.SYS_UNLINKAT, uintptr(here), uintptr(unsafe.Pointer(name)), 0)
		}
	}
	for _, text := range message {
		writeRaw(text)
	}
	unix.RawSyscallNoError(syscall.SYS_EXIT_GROUP, exitStopped, 0, 0)
}

func writeRaw(text string) {
	unix.RawSyscallNoError(syscall.SYS_WRITE, 2, uintptr(unsafe.Pointer(unsafe.StringData(text))), uintptr(len(text)))
}
