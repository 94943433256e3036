package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

var errOutput = errors.New("cannot write the result")

// output is where the result goes. A regular file is written whole or not at
// all: the bytes go to a temporary file beside it, which commit renames.
type output struct {
	path string // "" or "-" for standard output
	file *os.File

	mu        sync.Mutex // discard may overtake the goroutine that writes
	temporary string     // "" when writing in place
	target    string
	discarded bool
}

func (o *output) open() error {
	if o.path == "" || o.path == "-" {
		o.file = os.Stdout
		return nil
	}
	info, err := os.Stat(o.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = o.openTemporary(nil)
	case err != nil:
	case isStdout(info):
		o.file = os.Stdout
	case info.Mode().IsRegular():
		err = o.openTemporary(info)
	default: // a device or pipe, which must not be replaced
		o.file, err = os.OpenFile(o.path, os.O_WRONLY, 0)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", o.path, reason(err))
	}
	return nil
}

func isStdout(info fs.FileInfo) bool {
	stdout, err := os.Stdout.Stat()
	return err == nil && os.SameFile(info, stdout)
}

// openTemporary starts the file that will replace old, which may be nil. It
// keeps the permissions of old, and any symbolic link that leads there.
func (o *output) openTemporary(old fs.FileInfo) (err error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.discarded {
		return errInterrupted
	}
	o.target = o.path
	if old != nil {
		if old.Mode().Perm()&0o222 == 0 {
			return fs.ErrPermission
		}
		if o.target, err = filepath.EvalSymlinks(o.path); err != nil {
			return err
		}
	}
	name := filepath.Join(filepath.Dir(o.target), fmt.Sprintf(".rooster-%016x.tmp", rand.Uint64()))
	if o.file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		return err
	}
	o.temporary = name
	if old != nil {
		return o.file.Chmod(old.Mode().Perm())
	}
	return nil
}

func (o *output) Write(p []byte) (int, error) {
	n, err := o.file.Write(p)
	return n, outputError(err)
}

// sync puts a temporary file on the disk, so that commit is quick and a crash
// after it cannot leave a short file.
func (o *output) sync() error {
	o.mu.Lock()
	inPlace := o.temporary == ""
	o.mu.Unlock()
	if inPlace {
		return nil
	}
	return outputError(o.file.Sync())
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
	}
	return outputError(err)
}

// discard removes the temporary file unless it was committed.
func (o *output) discard() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.discarded = true
	if o.temporary != "" {
		// The run has failed already, and says why.
		_ = o.file.Close()
		_ = os.Remove(o.temporary)
	}
}

func outputError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", errOutput, reason(err))
}
