package cli

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/format"
)

// options holds the flags that all commands share.
type options struct {
	from, style format.Style
	skipRows    int
	json, batch bool
	threads     int // 0 means all cores
	timeout     time.Duration
	seed        uint64
	quiet       bool
	output      string
	plot        plotFlag
	splitFlags

	flags *pflag.FlagSet // all that the command has
}

var (
	outputStyles = []format.Style{
		format.FPLLL, format.PARI, format.Python, format.Sage, format.Mathematica, format.Magma, format.CSV, format.LaTeX,
	}
	inputStyles = []format.Style{
		format.Default, format.FPLLL, format.PARI, format.Python, format.JSON, format.Sage, format.Mathematica,
		format.Magma, format.CSV, format.Table, format.FLINT,
	}
)

func (o *options) declare(flags *pflag.FlagSet) {
	o.seed = 1
	choiceVar(flags, &o.style, "format", "print as", outputStyles)
	choiceVar(flags, &o.from, "from", "settle ambiguous input as", inputStyles)
	countVar(flags, &o.skipRows, "skip-rows", "ignore the first `N` lines of each input")
	flags.BoolVar(&o.json, "json", false, "print one JSON object on one line")
	countVar(flags, &o.threads, "threads", "use at most `N` threads (default all cores)")
	parsedVar(flags, &o.timeout, "timeout", "", "give up after `TIME`, such as 30s or 5m", parseTimeout)
	parsedVar(flags, &o.seed, "seed", "1", "seed `N` for random choices", parseSeed)
	flags.BoolVarP(&o.quiet, "quiet", "q", false, "print no notes and no progress")
	flags.VarP(&parsedValue[string]{&o.output, "", nonEmpty}, "output", "o", "write the result to `FILE`, whole or not at all")
}

// check refuses flags that contradict each other.
func (o *options) check() error {
	switch {
	case o.json && o.style != format.Default:
		return errors.New("--json and --format both choose the output: pass one")
	case o.batch && o.style == format.CSV:
		return errors.New("--batch prints one answer a line, which --format csv cannot")
	}
	o.json = o.json || o.batch && o.style == format.Default
	return o.plot.check(o)
}

// parsedValue is a flag that a function parses.
type parsedValue[T any] struct {
	target *T
	text   string
	parse  func(string) (T, error)
}

func (v *parsedValue[T]) String() string { return v.text }
func (v *parsedValue[T]) Type() string   { return "string" }

func (v *parsedValue[T]) Set(text string) (err error) {
	v.text = text
	*v.target, err = v.parse(text)
	return err
}

// parsedVar declares a flag that parse reads. The target keeps its value unless
// the flag is given; shown is what the help calls the default.
func parsedVar[T any](flags *pflag.FlagSet, target *T, name, shown, usage string, parse func(string) (T, error)) {
	flags.Var(&parsedValue[T]{target, shown, parse}, name, usage)
}

// nonEmpty refuses the value that an unset shell variable leaves.
func nonEmpty(text string) (string, error) {
	if text == "" {
		return "", errors.New("it is empty")
	}
	return text, nil
}

// choiceVar declares a flag that takes the name of one of the choices.
func choiceVar[T fmt.Stringer](flags *pflag.FlagSet, target *T, name, usage string, choices []T) {
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = choice.String()
	}
	list := strings.Join(names, ", ")
	parsedVar(flags, target, name, "", usage+" `NAME`: "+list, func(text string) (choice T, err error) {
		i := slices.Index(names, strings.ToLower(text))
		if i < 0 {
			return choice, errors.New("choose from " + list)
		}
		return choices[i], nil
	})
}

// countVar declares a flag that takes a decimal integer of at least 0.
func countVar(flags *pflag.FlagSet, target *int, name, usage string) {
	parsedVar(flags, target, name, "", usage, parseCount)
}

func parseCount(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 {
		return 0, errors.New("expected a whole number, 0 or more")
	}
	return n, nil
}

// parseExact reads a decimal or a fraction exactly: 0.51 is 51/100.
func parseExact(text string) (*big.Rat, error) {
	if strings.Trim(text, "0123456789+-./eE") == "" {
		// big.Rat would read a fraction's parts as octal after a leading zero.
		top, bottom, fraction := strings.Cut(text, "/")
		x, ok := new(big.Rat).SetString(top)
		if ok && !fraction {
			return x, nil
		}
		if y, isInt := new(big.Int).SetString(bottom, 10); ok && isInt && y.Sign() != 0 {
			return x.Quo(x, new(big.Rat).SetInt(y)), nil
		}
	}
	return nil, errors.New("expected a decimal such as 0.99 or a fraction such as 3/4")
}

// parseTimeout reads a duration, or a number of seconds. Zero means no limit.
func parseTimeout(text string) (time.Duration, error) {
	if strings.Trim(text, "0123456789.") == "" {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d < 0 {
		return 0, errors.New("expected a time such as 500ms, 30s or 5m")
	}
	return d, nil
}

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, errors.New("expected a whole number from 0 to 2^64-1")
	}
	return seed, nil
}
