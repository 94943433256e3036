// Package testenv finds what some tests need beyond Go: the public data in
// ../shared/data and the peer programs.
//
// A test that lacks one is skipped. When CI=true it fails instead, so that no
// comparison can drop out unnoticed.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Data returns the path of a file or directory under ../shared/data, such as
// "lattices/dim55_in".
func Data(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Root(t), "..", "shared", "data", filepath.FromSlash(name))
	_, err := os.Stat(path)
	Require(t, err)
	return path
}

// Program returns the path of a peer program on PATH, such as "gp" or "fplll".
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	Require(t, err)
	return path
}

// Root returns the directory of the module under test.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			t.Fatal("no go.mod above the working directory")
		}
		dir = parent
	}
}

// Require ends the test if err, the outcome of looking for something it needs, is not nil.
func Require(t testing.TB, err error) {
	t.Helper()
	switch {
	case err == nil:
	case os.Getenv("CI") == "true":
		t.Fatalf("required in CI: %v", err)
	default:
		t.Skip(err)
	}
}
