// Bench times Rooster against its peers, checks Rooster's answers, and prints
// Markdown tables. README.md describes the method.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := rootCommand().ExecuteContext(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// settings is what the command line says about a run.
type settings struct {
	prefix       string // where the peers are installed
	data         string
	inputs       string // where to keep generated inputs, if anywhere
	save         string
	cases        string
	peers        []string
	seed         uint64
	peerLimit    time.Duration
	roosterLimit time.Duration
	race         bool
}

func rootCommand() *cobra.Command {
	var s settings
	root := &cobra.Command{
		Use:           "bench [SUITE...]",
		Short:         "Time Rooster against its peers and check its answers",
		Long:          "Time Rooster against its peers and check its answers. Without a suite, all run.\n\n" + listSuites(),
		Args:          cobra.ArbitraryArgs,
		SilenceUsage:  true,
		SilenceErrors: true,
		RunE: func(cmd *cobra.Command, names []string) error {
			return runCommand(cmd, names, s)
		},
	}
	root.CompletionOptions.DisableDefaultCmd = true
	root.PersistentFlags().StringVar(&s.prefix, "prefix", os.Getenv("ROOSTER_PEERS"),
		"the peers' `directory`; also $ROOSTER_PEERS (default: in the user cache)")
	f := root.Flags()
	f.StringVar(&s.cases, "case", "", "run only the cases whose names match this `regexp`")
	f.StringSliceVar(&s.peers, "peers", nil, "time only these peers, or none: "+strings.Join(peerNames, ", "))
	f.DurationVar(&s.peerLimit, "limit", 150*time.Second, "the peers' time limit")
	f.DurationVar(&s.roosterLimit, "rooster-limit", time.Hour, "the time limit of Rooster and of each check")
	f.BoolVar(&s.race, "race", false, "stop a peer once it is slower than one that has finished")
	f.Uint64Var(&s.seed, "seed", 1, "the seed of the generated inputs")
	f.StringVar(&s.data, "data", "", "the `directory` of the public test data (default: ../shared/data)")
	f.StringVar(&s.inputs, "keep", "", "keep inputs and outputs in this `directory`")
	f.StringVar(&s.save, "json", "", "save the results to this `file`, after every case")

	root.AddCommand(&cobra.Command{
		Use:   "install",
		Short: "Install the peers from conda-forge, with micromamba",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return install(cmd.Context(), s.prefix) },
	}, &cobra.Command{
		Use:   "report RESULTS.json...",
		Short: "Print the tables of saved results; a case in a later file replaces an earlier one",
		Args:  cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, files []string) error {
			r, err := loadResults(files)
			if err == nil {
				writeReport(cmd.OutOrStdout(), r)
			}
			return err
		},
	}, chartCommand())
	return root
}

func runCommand(cmd *cobra.Command, names []string, s settings) error {
	chosen, err := findSuites(names)
	if err != nil {
		return err
	}
	filter, err := regexp.Compile(s.cases)
	if err != nil {
		return fmt.Errorf("--case: %w", err)
	}
	if s.peerLimit <= 0 || s.roosterLimit <= 0 {
		return errors.New("a time limit must be positive")
	}
	if s.peers, err = findPeers(s.peers); err != nil {
		return err
	}
	h, err := newHarness(cmd.Context(), s, cmd.ErrOrStderr())
	if err != nil {
		return err
	}
	defer h.close()
	r, err := h.runSuites(cmd.Context(), chosen, filter)
	if len(r.Cases) > 0 {
		writeReport(cmd.OutOrStdout(), r)
	}
	return err
}

func chartCommand() *cobra.Command {
	var names []string
	var output string
	cmd := &cobra.Command{
		Use:   "chart RESULTS.json...",
		Short: "Draw the ratios of saved results",
		Args:  cobra.MinimumNArgs(1),
		RunE: func(_ *cobra.Command, files []string) error {
			chosen, err := findSuites(names)
			if err != nil {
				return err
			}
			r, err := loadResults(files)
			if err != nil {
				return err
			}
			return drawChart(output, r, chosen)
		},
	}
	cmd.Flags().StringSliceVar(&names, "suite", nil, "draw only these suites")
	cmd.Flags().StringVarP(&output, "output", "o", "ratios.svg", "the `file` to write, .svg or .png")
	return cmd
}
