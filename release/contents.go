package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/rooster-math/rooster/internal/cli"
)

const program = module + "/cmd/rooster"

// commonFiles returns what is the same for every target.
func commonFiles(root, version string, date time.Time) ([]file, error) {
	commands := cli.Commands()
	files := manPages(commands, version, date)

	var bash, zsh, fish, powerShell bytes.Buffer
	if err := errors.Join(
		commands.GenBashCompletionV2(&bash, true), commands.GenZshCompletion(&zsh),
		commands.GenFishCompletion(&fish, true), commands.GenPowerShellCompletionWithDesc(&powerShell),
	); err != nil {
		return nil, err
	}
	files = append(files,
		plain("completions/rooster.bash", bash.Bytes()), plain("completions/_rooster", zsh.Bytes()),
		plain("completions/rooster.fish", fish.Bytes()), plain("completions/rooster.ps1", powerShell.Bytes()))

	tracked, err := output(nil, "git", "-C", root, "ls-files", "README.md", "LICENSE", "docs", "examples", "bench/README.md")
	if err != nil {
		return nil, err
	}
	for name := range strings.SplitSeq(tracked, "\n") {
		data, err := os.ReadFile(filepath.Join(root, name))
		if err != nil {
			return nil, err
		}
		files = append(files, plain(name, data))
	}
	return files, nil
}

// targetFiles returns the binary, its links, and the licences of what it contains.
func targetFiles(system, arch, version string) ([]file, error) {
	// Whatever the caller has set, the binary must run on every processor of its kind.
	env := []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + arch, "GOAMD64=v1", "GOARM64=v8.0", "GOFLAGS=-trimpath"}
	scratch, err := os.MkdirTemp("", "rooster-release-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	built := filepath.Join(scratch, "rooster")
	if _, err := output(env, "go", "build", "-o", built, "-ldflags", "-s -w -X "+module+"/internal/cli.release="+version, program); err != nil {
		return nil, err
	}
	binary, err := os.ReadFile(built)
	if err != nil {
		return nil, err
	}
	files := []file{{"rooster.exe", 0o755, binary}}
	if system != "windows" {
		files[0].name = "rooster"
		for _, name := range []string{"fplll", "flatter"} {
			files = append(files, file{"drop-ins/" + name, fs.ModeSymlink | 0o777, []byte("../rooster")})
		}
	}
	notices, err := licences(env)
	return append(files, notices...), err
}

var licenceName = regexp.MustCompile(`(?i)^(un)?licen[cs]e|^copying|^notice`)

// licences returns the terms of Go's library and of each module in the binary.
func licences(env []string) (files []file, err error) {
	listing, err := output(env, "go", "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{else}}go {{.Root}}{{end}}", program)
	if err != nil {
		return nil, err
	}
	for _, line := range slices.Compact(slices.Sorted(strings.SplitSeq(listing, "\n"))) {
		name, dir, _ := strings.Cut(line, " ")
		entries, err := os.ReadDir(dir)
		if err != nil {
			return nil, err
		}
		before := len(files)
		for _, entry := range entries {
			if entry.IsDir() || !licenceName.MatchString(entry.Name()) {
				continue
			}
			text, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			if err != nil {
				return nil, err
			}
			files = append(files, plain(path.Join("licences", name, entry.Name()), text))
		}
		if len(files) == before {
			return nil, fmt.Errorf("found no licence for %s in %s", name, dir)
		}
	}
	return files, nil
}
