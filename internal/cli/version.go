package cli

import (
	"runtime"
	"runtime/debug"

	"github.com/rooster-math/rooster/internal/isa"
)

// release is the version that the release script links in. Other builds show the
// module's version, which the go command takes from the repository.
var release string

func versionOfBuild() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

func versionCommand() *command {
	return &command{
		use:   "version",
		short: "Show the version and the kernels in use",
		long: `Print the version, the build, the vector kernels that this processor runs (avx512,
avx2 or portable) and the number of threads that a command would use.`,
		example: "  rooster version --json",
		solve: func(j *job) (*answer, error) {
			version, platform, kernels := versionOfBuild(), runtime.GOOS+"/"+runtime.GOARCH, isa.Best().String()
			threads := runtime.GOMAXPROCS(0)
			if j.threads > 0 {
				threads = min(threads, j.threads)
			}
			return &answer{
				text: func(p *printer) {
					p.linef("rooster  %s\nbuild    %s %s\nkernels  %s\nthreads  %d", version, runtime.Version(), platform, kernels, threads)
				},
				json: func(o *object) {
					o.string("version", version)
					o.string("go", runtime.Version())
					o.string("platform", platform)
					o.string("kernels", kernels)
					o.int("threads", threads)
				},
			}, nil
		},
	}
}
