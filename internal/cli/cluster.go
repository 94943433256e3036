package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/internal/resume"
	"github.com/rooster-math/rooster/internal/slurm"
)

// clusterLine is the command line of cluster, which holds that of another command.
type clusterLine struct {
	jobs   int
	dir    string
	sbatch []string
}

func clusterCommand(status *int) *cobra.Command {
	var line clusterLine
	cmd := &cobra.Command{
		Use:   "cluster --jobs N --dir DIR COMMAND ... [-- SBATCH FLAGS]",
		Short: "Run a search or a batch as a Slurm job array",
		Long: `Prepare svp, cvp, short or any command with --batch, submit its N shards as one job
array, wait for them, and print what the command would have printed. Run again, it
reattaches, and resubmits the unfinished shards from their checkpoints.

The nodes must see DIR, the input and this program under the same paths.`,
		Example: `  rooster cluster --jobs 4 --dir run svp basis.txt -- --time 8:00:00
  rooster cluster --jobs 2 --dir lines lll basis.txt --batch -o answers.txt`,
		DisableFlagParsing: true, DisableFlagsInUseLine: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			if at := slices.Index(args, "--"); at >= 0 {
				args, line.sbatch = args[:at], args[at+1:]
			}
			if slices.Contains(args, "--help") || slices.Contains(args, "-h") {
				return cmd.Help()
			}
			return line.execute(args, status)
		},
	}
	line.declare(cmd.Flags())
	return cmd
}

func (l *clusterLine) declare(flags *pflag.FlagSet) {
	countVar(flags, &l.jobs, "jobs", "split the work into `N` tasks")
	parsedVar(flags, &l.dir, "dir", "", "keep the plan, checkpoints and results in `DIR`", parseFileName)
}

// execute parses the inner command, with cluster's flags anywhere among its own.
func (l *clusterLine) execute(args []string, status *int) error {
	root, opts := &cobra.Command{Use: "rooster cluster", SilenceErrors: true, SilenceUsage: true}, new(options)
	root.CompletionOptions.DisableDefaultCmd = true
	root.Args = cobra.ArbitraryArgs
	root.RunE = func(*cobra.Command, []string) error {
		return errors.New("name the command to split: svp, cvp, short, or any with --batch")
	}
	opts.declare(root.PersistentFlags())
	l.declare(root.PersistentFlags())
	for _, c := range commands() {
		root.AddCommand(c.parser(opts, func(args []string) error {
			if err := l.check(c, opts); err != nil {
				return err
			}
			r, outer := &clusterRun{clusterLine: l, command: c, inner: *opts}, *opts
			outer.batch = false
			*status = run(&command{solve: r.solve}, &outer, args)
			return nil
		}))
	}
	root.SetArgs(append([]string{}, markInputs(root, args)...))
	return root.Execute()
}

func (l *clusterLine) check(c *command, opts *options) error {
	switch {
	case l.jobs < 1 || l.jobs > resume.MaxShards:
		return fmt.Errorf("pass --jobs, the number of tasks, from 1 to %d", resume.MaxShards)
	case l.dir == "":
		return errors.New("pass --dir, a folder that all nodes can reach")
	case !c.splits && !opts.batch:
		return fmt.Errorf("%s cannot be split: only svp, cvp, short and runs with --batch can", c.name())
	case opts.splitFlags != splitFlags{interval: opts.interval}:
		return errors.New("cluster sets --checkpoint, --shard and --plan itself, and takes no --nodes")
	}
	return errors.Join(opts.check(), slurm.CheckFlags(l.sbatch))
}

// taskArguments returns what a task passes on after its command's name and its own flags.
func taskArguments(o *options, inputs []string) (args []string) {
	o.flags.Visit(func(f *pflag.Flag) {
		switch f.Name {
		case "jobs", "dir", "output", "timeout", "quiet", "json":
			return
		case "format":
			if !o.batch {
				return
			}
		}
		for _, value := range flagValues(f) {
			args = append(args, "--"+f.Name+"="+value)
		}
	})
	return slices.Concat(args, []string{"--"}, inputs)
}

func flagValues(f *pflag.Flag) []string {
	if list, ok := f.Value.(pflag.SliceValue); ok {
		return list.GetSlice()
	}
	return []string{f.Value.String()}
}
