package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// errAbsent reports a peer, compiler or data file that this machine lacks.
var errAbsent = errors.New("not installed")

// tool is a program that the harness runs. At most one of the last two fields
// is set; with neither, it is looked for in the peers' prefix and on PATH.
type tool struct {
	name      string
	goPackage string // built afresh in every run
	driver    string // a source file in bench/drivers, followed by its libraries
}

var (
	roosterTool   = tool{name: "rooster", goPackage: "./cmd/rooster"}
	libraryTool   = tool{name: "library", goPackage: "./bench/internal/library"}
	stopwatchTool = tool{name: "stopwatch", goPackage: "./bench/internal/stopwatch"}
	flintTool     = tool{name: "flint", driver: "flint.c -lflint -lgmp"}
	verifyTool    = tool{name: "verify", driver: "verify.c -lflint -lgmp -lm"}
	openBLASTool  = tool{name: "openblas", driver: "openblas.c -lopenblas -lflint -lgmp"}
	ntlTool       = tool{name: "ntl", driver: "ntl.cpp -lntl -lgmp -pthread"}
	gpTool        = tool{name: "gp"}
	fplllTool     = tool{name: "fplll"}
	flatterTool   = tool{name: "flatter"}
	blasterTool   = tool{name: "blaster"}
)

// toolbox finds and builds tools, each once.
type toolbox struct {
	module string // the root of the source tree
	prefix string
	cache  string // outlives the run
	bin    string // does not
	found  map[tool]func() (string, error)
}

// cacheAndPrefix returns the harness's cache directory and the peers' prefix.
func cacheAndPrefix(override string) (cache, prefix string, err error) {
	if cache, err = os.UserCacheDir(); err != nil {
		return "", "", err
	}
	cache = filepath.Join(cache, "rooster-bench")
	if override == "" {
		override = filepath.Join(cache, "peers")
	}
	if prefix, err = filepath.Abs(override); err != nil {
		return "", "", err
	}
	return cache, prefix, os.MkdirAll(cache, 0o755)
}

func newToolbox(ctx context.Context, prefix, bin string) (*toolbox, error) {
	cache, prefix, err := cacheAndPrefix(prefix)
	if err != nil {
		return nil, err
	}
	module, err := exec.CommandContext(ctx, "go", "list", "-m", "-f", "{{.Dir}}", "github.com/rooster-math/rooster").Output()
	if err != nil {
		return nil, fmt.Errorf("run this inside Rooster's source tree: go list: %w", err)
	}
	return &toolbox{strings.TrimSpace(string(module)), prefix, cache, bin, map[tool]func() (string, error){}}, nil
}

// install puts the peers that conda-forge has into the prefix.
func install(ctx context.Context, prefix string) error {
	_, prefix, err := cacheAndPrefix(prefix)
	if err != nil {
		return err
	}
	verb := "create"
	if _, err := os.Stat(filepath.Join(prefix, "conda-meta")); err == nil {
		verb = "install" // create would replace what is there
	}
	cmd := exec.CommandContext(ctx, "micromamba", verb, "--yes", "--prefix", prefix,
		"--override-channels", "--channel", "conda-forge", "fplll", "libflint", "ntl", "pari", "openblas")
	cmd.Stdout, cmd.Stderr = os.Stderr, os.Stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("installing the peers with micromamba: %w", err)
	}
	return nil
}

// path returns the program's file.
func (b *toolbox) path(ctx context.Context, t tool) (string, error) {
	if b.found[t] == nil {
		find := b.lookUp
		if t.goPackage != "" {
			find = b.buildGo
		} else if t.driver != "" {
			find = b.buildDriver
		}
		path, err := find(ctx, t)
		b.found[t] = func() (string, error) { return path, err }
	}
	return b.found[t]()
}

func (b *toolbox) lookUp(_ context.Context, t tool) (string, error) {
	for _, name := range []string{filepath.Join(b.prefix, "bin", t.name), t.name} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", fmt.Errorf("%s is %w", t.name, errAbsent)
}

func (b *toolbox) buildGo(ctx context.Context, t tool) (string, error) {
	path := filepath.Join(b.bin, t.name+".exe") // Windows needs the suffix and others ignore it
	cmd := exec.CommandContext(ctx, "go", "build", "-o", path, t.goPackage)
	cmd.Dir, cmd.Env = b.module, append(os.Environ(), "CGO_ENABLED=0")
	if out, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building %s: %w\n%s", t.goPackage, err, out)
	}
	return path, nil
}

// buildDriver compiles a driver against the prefix, unless the cache has it for
// these sources and these versions of the libraries.
func (b *toolbox) buildDriver(ctx context.Context, t tool) (string, error) {
	fields := strings.Fields(t.driver)
	source, libraries := filepath.Join(b.module, "bench", "drivers", fields[0]), fields[1:]
	lib := filepath.Join(b.prefix, "lib")
	installed, _ := filepath.Glob(filepath.Join(lib, "lib"+strings.TrimPrefix(libraries[0], "-l")+".*"))
	if len(installed) == 0 {
		return "", fmt.Errorf("%s is %w in %s", libraries[0], errAbsent, b.prefix)
	}
	key := sha256.New()
	fmt.Fprintln(key, t.driver, installed)
	for _, file := range []string{source, filepath.Join(filepath.Dir(source), "common.h")} {
		text, err := os.ReadFile(file)
		if err != nil {
			return "", err
		}
		key.Write(text)
	}
	path := filepath.Join(b.cache, fmt.Sprintf("%s-%.8x", t.name, key.Sum(nil)))
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	compiler := "cc"
	if filepath.Ext(source) == ".cpp" {
		compiler = "c++"
	}
	if _, err := exec.LookPath(compiler); err != nil {
		return "", fmt.Errorf("%s is %w", compiler, errAbsent)
	}
	partial := fmt.Sprintf("%s.%d", path, os.Getpid())
	args := []string{"-O2", source, "-o", partial, "-isystem", filepath.Join(b.prefix, "include"), "-L" + lib, "-Wl,-rpath," + lib}
	if out, err := exec.CommandContext(ctx, compiler, slices.Concat(args, libraries)...).CombinedOutput(); err != nil {
		return "", fmt.Errorf("compiling %s: %w\n%s", source, err, out)
	}
	return path, os.Rename(partial, path)
}

var versionPattern = regexp.MustCompile(`\d+\.\d+\.\d+( \(\w+ kernels\))?`)

// version returns what a peer says of its version; some say nothing.
func (b *toolbox) version(ctx context.Context, t tool) string {
	path, err := b.path(ctx, t)
	if err != nil {
		return ""
	}
	cmd := exec.CommandContext(ctx, path, "--version")
	cmd.Env = environment()
	out, err := cmd.CombinedOutput()
	if err != nil {
		return ""
	}
	return string(versionPattern.Find(out))
}
