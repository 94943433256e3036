// Release builds the archives of a version, with their checksums. It uploads nothing.
//
//	go run ./release [-o DIR] VERSION [OS/ARCH ...]
//
// Each archive holds a static binary, man pages, shell completions, the docs and
// the licences. The same commit and Go version give the same bytes.
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const module = "github.com/rooster-math/rooster"

var (
	allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}
	versions   = regexp.MustCompile(`^v\d+\.\d+\.\d+(-[0-9A-Za-z.-]+)?$`)
)

func main() {
	dir := flag.String("o", "dist", "write the archives to `DIR`")
	flag.Usage = func() {
		fmt.Fprintf(os.Stderr, "Usage: go run ./release [-o DIR] VERSION [OS/ARCH ...]\nTargets, by default all: %s\n", strings.Join(allTargets, " "))
		flag.PrintDefaults()
	}
	if flag.Parse(); flag.NArg() == 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := release(*dir, flag.Arg(0), flag.Args()[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(dir, version string, targets []string) error {
	if !versions.MatchString(version) {
		return fmt.Errorf("%q is not a version such as v1.2.3 or v1.2.3-rc.1", version)
	}
	for _, target := range targets {
		if !slices.Contains(allTargets, target) {
			return fmt.Errorf("no target %q; there are %s", target, strings.Join(allTargets, ", "))
		}
	}
	if len(targets) == 0 {
		targets = allTargets
	}
	root, err := output(nil, "go", "list", "-m", "-f", "{{.Dir}}", module)
	if err != nil {
		return err
	}
	date, err := commitTime()
	if err != nil {
		return err
	}
	common, err := commonFiles(root, version, date)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	var sums []byte
	for _, target := range targets {
		system, arch, _ := strings.Cut(target, "/")
		own, err := targetFiles(system, arch, version)
		if err != nil {
			return err
		}
		a := archive{fmt.Sprintf("rooster-%s-%s-%s", version, system, arch), date, slices.Concat(own, common)}
		name, pack := a.folder+".tar.gz", a.tarball
		if system == "windows" {
			name, pack = a.folder+".zip", a.zip
		}
		packed, err := pack()
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, name), packed, 0o644); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(packed), name)
		fmt.Println(filepath.Join(dir, name))
	}
	return os.WriteFile(filepath.Join(dir, "SHA256SUMS"), sums, 0o644)
}

// commitTime is the date of every file, so that a release can be made again.
func commitTime() (time.Time, error) {
	text, err := output(nil, "git", "log", "-1", "--format=%ct")
	if err != nil {
		return time.Time{}, err
	}
	seconds, err := strconv.ParseInt(text, 10, 64)
	return time.Unix(seconds, 0).UTC(), err
}

// output runs a program with additions to the environment, and returns what it prints.
func output(env []string, program string, args ...string) (string, error) {
	cmd := exec.Command(program, args...)
	cmd.Env = append(os.Environ(), env...)
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("%s %s: %w\n%s", program, args[0], err, exit.Stderr)
	}
	return strings.TrimSpace(string(out)), err
}
