package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// fplll's exit statuses for a BKZ reduction that was cut short but is printed.
const (
	fplllTimeLimit = 7
	fplllLoopLimit = 8
)

// unlimited is the value of a limit that no flag has set.
const unlimited = -1

func fplllDropIn() *dropIn {
	return &dropIn{
		name:     "fplll",
		synopsis: "[-a lll|bkz|hkz|svp|cvp] [flags] [FILE]",
		short:    "Stand in for fplll, with its flags and output",
		long: `Take fplll's flags, and print in its layout, with zero rows kept and first.
A link to rooster that is named fplll does the same.

  -a ACTION        lll (the default), bkz, hkz, svp or cvp
  -d, -delta D     Lovász factor (default 0.99)
  -e, -eta E       bound on |μ| (default 0.51)
  -b N             block size, which bkz needs
  -bkzmaxloops N   stop after N tours, with exit status 8
  -bkzmaxtime T    stop after T seconds, with exit status 7
  -bkzautoabort    stop once five tours in a row fail to flatten the profile
  -nolll           leave out the LLL pass that comes before the limits apply
  -of LETTERS      print, in this order: b the basis, u the transform, v its
                   inverse (bk, uk, vk with commas), s the vector found, c its
                   coordinates, t the exit status, a space an empty line
  -v               name each stage on standard error
  -f, -p, -m, -z, -s VALUE
                   accepted, and not needed: precision and strategy are automatic

Any other flag is refused. Bad input or usage gives exit status 1.`,
		example: "  rooster fplll -of bu basis.txt\n  rooster fplll -a bkz -b 20 -bkzautoabort < basis.txt",
		failure: 1,
		start:   func() dropInRun { return &fplllRun{action: "lll", maxLoops: unlimited, maxTime: unlimited} },
	}
}

// fplllRun holds fplll's flags.
type fplllRun struct {
	reducedness
	action                    string
	blockSize, maxLoops       int
	maxTime                   time.Duration
	autoAbort, noLLL, verbose bool
	outputs                   []string // the items of -of; nil means the default

	exit int
}

func (r *fplllRun) status() int { return r.exit }

func (r *fplllRun) flags() map[string]dropInFlag {
	delta, eta := valueFlag(&r.delta, parseExact), valueFlag(&r.eta, parseExact)
	unneeded := valueFlag(new(string), func(text string) (string, error) { return text, nil })
	return map[string]dropInFlag{
		"-a": valueFlag(&r.action, oneOf("lll", "bkz", "hkz", "svp", "cvp")),
		"-d": delta, "-delta": delta, "-e": eta, "-eta": eta,
		"-b":            valueFlag(&r.blockSize, parseCount),
		"-bkzmaxloops":  valueFlag(&r.maxLoops, parseCount),
		"-bkzmaxtime":   valueFlag(&r.maxTime, parseSeconds),
		"-bkzautoabort": {on: &r.autoAbort},
		"-nolll":        {on: &r.noLLL},
		"-v":            {on: &r.verbose},
		"-of":           valueFlag(&r.outputs, parseOutputs),
		"-f":            unneeded, "-p": unneeded, "-m": unneeded, "-z": unneeded, "-s": unneeded,
	}
}

func parseSeconds(text string) (time.Duration, error) {
	const century = 3e9 // a Duration holds under three
	seconds, err := strconv.ParseFloat(text, 64)
	if err != nil || seconds < 0 || math.IsNaN(seconds) {
		return 0, errors.New("expected a number of seconds, 0 or more")
	}
	return time.Duration(min(seconds, century) * float64(time.Second)), nil
}

// parseOutputs splits the value of -of into its items.
func parseOutputs(text string) ([]string, error) {
	known, items := []string{"bk", "uk", "vk", "b", "u", "v", "s", "c", "t", " "}, []string{}
	for text != "" {
		i := slices.IndexFunc(known, func(item string) bool { return strings.HasPrefix(text, item) })
		if i < 0 {
			return nil, fmt.Errorf("%.1q is not supported: choose from b, bk, u, uk, v, vk, s, c, t", text)
		}
		items, text = append(items, known[i]), text[len(known[i]):]
	}
	return items, nil
}

func (r *fplllRun) settle(files []string, _ *options) ([]string, error) {
	switch {
	case len(files) > 1:
		return nil, fmt.Errorf("%d input files where one fits", len(files))
	case r.action == "bkz" && r.blockSize == 0:
		return nil, errors.New("-a bkz needs a block size: pass -b")
	}
	return files, nil
}

// chooseOutputs leaves the items of -of that fplll prints for the action.
func (r *fplllRun) chooseOutputs(j *job) {
	// The first letter is the default.
	letters := map[string]string{"lll": "buvt ", "bkz": "but ", "hkz": "b", "svp": "sct ", "cvp": "sct "}[r.action]
	if r.outputs == nil {
		r.outputs = []string{letters[:1]}
	}
	r.outputs = slices.DeleteFunc(r.outputs, func(item string) bool {
		unused := !strings.Contains(letters, item[:1])
		if unused && item != " " {
			j.notef("-of %s prints nothing with -a %s, as in fplll", item, r.action)
		}
		return unused
	})
}

// wants reports whether -of asks for any of the letters.
func (r *fplllRun) wants(letters string) bool {
	return slices.ContainsFunc(r.outputs, func(item string) bool { return strings.Contains(letters, item[:1]) })
}
