package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

// dropIn is a command that stands in for another program, and so has that
// program's flags and exit statuses and none of Rooster's.
type dropIn struct {
	name, synopsis, short, long, example string

	failure int // the exit status for bad input or usage
	// start returns a run that has seen no arguments yet.
	start func() dropInRun
}

// dropInRun is one run of a drop-in.
type dropInRun interface {
	// flags maps each flag, as it is spelled, to what it does.
	flags() map[string]dropInFlag
	// settle checks the flags together, takes the file names, and sets what it
	// needs of the options. It returns the inputs.
	settle(files []string, opts *options) ([]string, error)
	solve(*job) (*answer, error)
	// status is the exit status once the answer is printed.
	status() int
}

// dropInFlag has exactly one of its fields set.
type dropInFlag struct {
	on  *bool                    // a switch
	set func(value string) error // takes the next argument
}

// valueFlag returns a flag whose value parse reads into target.
func valueFlag[T any](target *T, parse func(string) (T, error)) dropInFlag {
	return dropInFlag{set: func(value string) (err error) {
		*target, err = parse(value)
		return err
	}}
}

// oneOf returns a parser that accepts only the given words.
func oneOf(words ...string) func(string) (string, error) {
	return func(text string) (string, error) {
		if !slices.Contains(words, text) {
			return "", errors.New("choose from " + strings.Join(words, ", "))
		}
		return text, nil
	}
}

func dropIns() []*dropIn {
	return []*dropIn{fplllDropIn(), flatterDropIn()}
}

// commandLine returns the arguments in argv. If the program was called by the name
// of a drop-in, that name comes first. isDropIn says whether they start with one.
func commandLine(argv []string) (args []string, isDropIn bool) {
	named := func(name string) bool {
		return slices.ContainsFunc(dropIns(), func(d *dropIn) bool { return d.name == name })
	}
	if len(argv) == 0 {
		return []string{}, false
	}
	args = argv[1:]
	if program := strings.TrimSuffix(strings.ToLower(filepath.Base(argv[0])), ".exe"); named(program) {
		args = slices.Concat([]string{program}, args)
	}
	return args, len(args) > 0 && named(args[0])
}

func (d *dropIn) command(status *int) *cobra.Command {
	cmd := &cobra.Command{
		Use: d.name + " " + d.synopsis, Short: d.short, Long: d.long, Example: d.example,
		DisableFlagParsing: true, DisableFlagsInUseLine: true,
		Run: func(cmd *cobra.Command, args []string) { *status = d.main(cmd, args) },
	}
	// Without Rooster's flags. A template would keep the linker from dropping unused methods.
	cmd.SetUsageFunc(func(*cobra.Command) error {
		_, err := fmt.Fprintf(cmd.OutOrStdout(), "Usage:\n  %s\n\nExamples:\n%s\n", cmd.UseLine(), d.example)
		return err
	})
	return cmd
}

// main runs the drop-in and returns the exit status.
func (d *dropIn) main(cmd *cobra.Command, args []string) int {
	r, opts := d.start(), &options{seed: 1}
	var help, version bool
	flags := r.flags()
	flags["-h"], flags["--help"], flags["--version"] = dropInFlag{on: &help}, dropInFlag{on: &help}, dropInFlag{on: &version}
	files, err := parseDropIn(flags, args)
	switch {
	case err != nil:
	case help:
		cmd.HelpFunc()(cmd, nil)
		return exitDone
	case version:
		return run(versionCommand(), opts, nil)
	default:
		files, err = r.settle(files, opts)
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "rooster: %v\nRun '%s --help' for usage.\n", err, cmd.CommandPath())
		return d.failure
	}
	switch status := run(&command{solve: r.solve}, opts, files); status {
	case exitDone:
		return r.status()
	case exitBadInput:
		return d.failure
	default:
		return status
	}
}

// parseDropIn applies the flags among args, and returns the other arguments.
func parseDropIn(flags map[string]dropInFlag, args []string) (files []string, err error) {
	for i := 0; i < len(args); i++ {
		name := args[i]
		switch flag, known := flags[name]; {
		case name == "-" || !strings.HasPrefix(name, "-"):
			files = append(files, name)
		case !known:
			return nil, fmt.Errorf("the flag %s is not supported", name)
		case flag.on != nil:
			*flag.on = true
		case i+1 == len(args):
			return nil, fmt.Errorf("%s needs a value", name)
		default:
			i++
			if err := flag.set(args[i]); err != nil {
				return nil, fmt.Errorf("%s %q: %w", name, args[i], err)
			}
		}
	}
	return files, nil
}

// narrator returns what a drop-in does with progress. Under -v that is a line for
// each new stage, and otherwise the progress line.
func narrator(j *job, verbose bool) func(lattice.Progress) {
	last, start := "", time.Now()
	return func(p lattice.Progress) {
		if !verbose {
			j.progress(p.Stage, p.Fraction)
		} else if p.Stage != last {
			last = p.Stage
			j.warnf("%.3f s: %s", time.Since(start).Seconds(), p.Stage)
		}
	}
}

// withZeroRows returns the basis below as many zero rows as bring it to that number.
func withZeroRows(basis *intmat.Matrix, rows int) *intmat.Matrix {
	return stack(intmat.New(rows-basis.Rows(), basis.Cols()), basis)
}

// stack returns the rows of top and then those of bottom. The entries share
// their digits, so none of the three may be changed.
func stack(top, bottom *intmat.Matrix) *intmat.Matrix {
	if top.Rows() == 0 {
		return bottom
	}
	m := intmat.New(top.Rows()+bottom.Rows(), top.Cols())
	for i := range m.Rows() {
		from, row := top, i
		if i >= top.Rows() {
			from, row = bottom, i-top.Rows()
		}
		for k := range m.Cols() {
			*m.At(i, k) = *from.At(row, k)
		}
	}
	return m
}
