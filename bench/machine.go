package main

import (
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strings"

	"github.com/rooster-math/rooster/internal/isa"
)

// machine is the hardware and toolchain of a run.
type machine struct {
	CPU      string `json:"cpu"`
	Cores    int    `json:"cores"`
	ISA      string `json:"isa"`
	Platform string `json:"platform"`
	Go       string `json:"go"`
}

func describeMachine() machine {
	return machine{cpuName(), runtime.GOMAXPROCS(0), isa.Best().String(), runtime.GOOS + "/" + runtime.GOARCH, runtime.Version()}
}

func cpuName() string {
	if info, err := os.ReadFile("/proc/cpuinfo"); err == nil {
		if m := regexp.MustCompile(`(?m)^model name\s*: (.+)$`).FindSubmatch(info); m != nil {
			return string(m[1])
		}
	}
	if runtime.GOOS == "darwin" {
		if name, err := exec.Command("sysctl", "-n", "machdep.cpu.brand_string").Output(); err == nil {
			return strings.TrimSpace(string(name))
		}
	}
	return "an unknown CPU"
}

// commandLine returns the command that repeats a run, without the flags that
// only name local files.
func commandLine(args []string) string {
	words := []string{"go run ./bench"}
	plain := regexp.MustCompile(`^[\w=,.+-]+$`)
	for i := 0; i < len(args); i++ {
		flag, _, joined := strings.Cut(args[i], "=")
		switch {
		case flag == "--prefix" || flag == "--data" || flag == "--keep" || flag == "--json":
			if !joined {
				i++
			}
		case plain.MatchString(args[i]):
			words = append(words, args[i])
		default:
			words = append(words, "'"+strings.ReplaceAll(args[i], "'", `'\''`)+"'")
		}
	}
	return strings.Join(words, " ")
}
