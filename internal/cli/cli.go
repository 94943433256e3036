// Package cli is the rooster command line: flags, input, output, progress and
// exit statuses. It holds no mathematics.
//
// A command is a [command] value listed in commands.go. It turns a [job] into an
// [answer], and this package does the rest, --batch included.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/algebraic"
	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/heap"
	"github.com/rooster-math/rooster/intmat"
)

// The exit statuses. A batch ends with the highest of its lines'.
const (
	exitDone     = 0
	exitNo       = 1 // the answer is "no"
	exitBadInput = 2
	exitStopped  = 3 // a limit, time-out or interrupt
)

// errLimit marks work that was given up though the input is valid. An error
// that wraps it ends the program with exitStopped.
var errLimit = errors.New("limit reached")

// command describes one subcommand.
type command struct {
	use, short, long, example string // as in cobra.Command

	maxArgs int  // positional arguments allowed
	batch   bool // the first input fits on a line, so --batch applies
	// Without --batch too, the command takes --checkpoint, or --shard and --plan.
	resumes, splits bool

	plots string // what --plot draws; empty if it does not apply

	// flags declares the command's own flags. It may be nil.
	flags func(*pflag.FlagSet)
	// prepare runs once before any input is read, to check the flags. It may be nil.
	prepare func(*job) error
	// solve does the work. Under --batch it runs for several lines at once.
	solve func(*job) (*answer, error)
}

// Main runs a command line, which starts with the program's name, and returns the
// exit status. The caller must then exit, since interrupted work may still be running.
func Main(argv []string) int {
	reportCrashes()
	heap.Manage()
	status := exitDone
	root := newRoot(&status)
	args, isDropIn := commandLine(argv)
	if !isDropIn {
		args = markInputs(root, args)
	}
	root.SetArgs(args)
	if cmd, err := root.ExecuteC(); err != nil {
		fmt.Fprintf(os.Stderr, "rooster: %v\nRun '%s --help' for usage.\n", err, cmd.CommandPath())
		return exitBadInput
	}
	return status
}

func newRoot(status *int) *cobra.Command {
	root := &cobra.Command{
		Use:   "rooster",
		Short: "Lattice reduction and the exact algebra built on it",
		Long: `Rooster reduces integer lattices and does the exact algebra built on that.

INPUT is a file if one of that name exists, and otherwise the text itself.
Without it, or with -, standard input is read. Rows are the lattice vectors.

Exit status: 0 done; 1 the answer is "no"; 2 bad input or usage;
3 a limit, time-out or interrupt.`,
		Example:       "  rooster lll '[[19 7][30 12]]'\n  rooster gen knapsack 40 400 | rooster lll | rooster profile",
		Version:       versionOfBuild(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	cobra.EnableCommandSorting = false
	root.Flags().Bool("version", false, "print the version")
	opts := &options{}
	opts.declare(root.PersistentFlags())
	for _, c := range commands() {
		root.AddCommand(c.parser(opts, func(args []string) error {
			if err := cmp.Or(opts.check(), opts.checkSplit(c)); err != nil {
				return err
			}
			*status = run(c, opts, args)
			return nil
		}))
	}
	root.AddCommand(clusterCommand(status))
	for _, d := range dropIns() {
		root.AddCommand(d.command(status))
	}
	return root
}

func (c *command) name() string { return strings.Fields(c.use)[0] }

// parser returns what parses the command's flags, the common ones into opts, and
// passes on its positional arguments.
func (c *command) parser(opts *options, then func(args []string) error) *cobra.Command {
	sub := &cobra.Command{
		Use: c.use, Short: c.short, Long: c.long, Example: c.example,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > c.maxArgs {
				return fmt.Errorf("%d arguments where at most %d fit: put an input that has spaces in quotes", len(args), c.maxArgs)
			}
			opts.flags = cmd.Flags()
			return then(args)
		},
	}
	if c.flags != nil {
		c.flags(sub.Flags())
	}
	if c.batch {
		sub.Flags().BoolVar(&opts.batch, "batch", false, "take one input a line and print one JSON object a line, in order")
		opts.splitFlags.declare(sub.Flags(), c)
	}
	if c.plots != "" {
		opts.plot.declare(sub.Flags(), c.plots)
	}
	return sub
}

// statusOf returns the exit status for an error of a command.
func statusOf(err error) int {
	for _, stop := range []error{errLimit, intmat.ErrTooLarge, format.ErrTooLarge, algebraic.ErrTooLarge, errInternal, errOutput, context.Canceled, context.DeadlineExceeded} {
		if errors.Is(err, stop) {
			return exitStopped
		}
	}
	return exitBadInput
}
