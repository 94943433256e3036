package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/signal"
	"path/filepath"
	"sync"
	"syscall"
)

var errOutput = errors.New("cannot write the result")

// output is where the result goes. A regular file is written whole or not at
// all: the bytes go to a temporary file beside it, which commit renames. That file
// exists only from the first byte on, so killing a long computation leaves none.
type output struct {
	path string // "" or "-" for standard output

	mu        sync.Mutex // discard may overtake the goroutine that writes
	file      *os.File
	target    string      // the file to replace; "" when writing in place
	old       fs.FileInfo // of target, or nil
	temporary string
	forget    func() // ends [removeOnCrash]
	discarded bool
}

// open makes sure that the result can be written.
func (o *output) open() error {
	if o.path == "" || o.path == "-" {
		o.file = os.Stdout
		return nil
	}
	info, err := os.Stat(o.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = o.aim(nil)
	case err != nil:
	case isOpenAs(info, os.Stdout):
		o.file = os.Stdout
	case isOpenAs(info, os.Stderr):
		o.file = os.Stderr
	case !info.Mode().IsRegular(): // a device or pipe, which must not be replaced
		o.file, err = os.OpenFile(o.path, os.O_WRONLY, 0)
	case info.Mode().Perm()&0o222 == 0:
		err = fs.ErrPermission
	default:
		err = o.aim(info)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", o.path, reason(err))
	}
	return nil
}

func isOpenAs(info fs.FileInfo, file *os.File) bool {
	open, err := file.Stat()
	return err == nil && os.SameFile(info, open)
}

// aim prepares to replace old, which may be nil, and tries out its directory.
// Symbolic links that lead there stay, even if they lead to nothing yet.
func (o *output) aim(old fs.FileInfo) error {
	const maxLinks = 255 // more than os.Stat has followed
	target := o.path
	for range maxLinks {
		link, err := os.Readlink(target)
		if err != nil {
			break
		}
		if dir, _ := filepath.Split(target); !filepath.IsAbs(link) {
			link = dir + link // filepath.Join would resolve ".." without following links
		}
		target = link
	}
	// A closed pipe would otherwise end the program before it has cleaned up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	o.mu.Lock()
	defer o.mu.Unlock()
	o.target, o.old = target, old
	defer o.remove()
	return o.create()
}

// create starts the temporary file. The caller holds o.mu.
func (o *output) create() error {
	if o.discarded {
		return errInterrupted
	}
	dir, _ := filepath.Split(o.target)
	name := fmt.Sprintf("%s.rooster-%016x.tmp", dir, rand.Uint64())
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	o.file, o.temporary, o.forget = file, name, removeOnCrash(name)
	if o.old != nil {
		return file.Chmod(o.old.Mode().Perm())
	}
	return nil
}

// remove deletes the temporary file, if there is one. The caller holds o.mu.
func (o *output) remove() {
	if o.temporary != "" {
		// It holds nothing, or the run has failed already and says why.
		_ = o.file.Close()
		_ = os.Remove(o.temporary)
		o.forget()
		o.file, o.temporary = nil, ""
	}
}

// writable returns the file to write to, and whether it is a temporary one.
func (o *output) writable() (file *os.File, temporary bool, err error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.file == nil && o.target != "" {
		err = o.create()
	}
	return o.file, o.temporary != "", outputError(err)
}

func (o *output) Write(p []byte) (int, error) {
	file, _, err := o.writable()
	if err != nil {
		return 0, err
	}
	n, err := file.Write(p)
	return n, outputError(err)
}

// sync puts a temporary file on the disk, so that commit is quick and a crash
// after it cannot leave a short file. It must come before commit.
func (o *output) sync() error {
	file, temporary, err := o.writable()
	if err != nil || !temporary {
		return err
	}
	return outputError(file.Sync())
}

// commit gives the finished file its name.
func (o *output) commit() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.temporary == "" {
		return nil
	}
	err := o.file.Close()
	if err == nil {
		err = os.Rename(o.temporary, o.target)
	}
	if err == nil {
		o.temporary = ""
		o.forget()
	}
	return outputError(err)
}

// discard removes the temporary file unless it was committed.
func (o *output) discard() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.discarded = true
	o.remove()
}

func outputError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", errOutput, reason(err))
}
