package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

// flatterRHF is flatter's default goal, which LLL meets on random lattices.
const flatterRHF = 1.0219

func flatterDropIn() *dropIn {
	return &dropIn{
		name:     "flatter",
		synopsis: "[flags] [INFILE [OUTFILE]]",
		short:    "Stand in for flatter, with its flags and output",
		long: `Take flatter's flags, and print in its layout. Without a goal the result is proved
LLL-reduced, and with one only size-reduced. A link to rooster that is named
flatter does the same. OMP_NUM_THREADS limits the threads.

  -alpha A     let the profile drop by at most A bits per vector
  -rhf R       the same for A = 2·log₂R
  -delta D     the same for A = (0.255/D)², which is about what LLL gives
  -logcond C   accepted, and not needed: precision is automatic
  -q           print no basis
  -p           print the profile on standard error
  -v           describe the input, the goal and the result on standard error

Any other flag is refused. Bad input or usage gives exit status 255.`,
		example: "  rooster flatter basis.txt reduced.txt\n  rooster flatter -rhf 1.015 -q -p < basis.txt",
		failure: 255,
		start:   func() dropInRun { return &flatterRun{rhf: flatterRHF} },
	}
}

// flatterRun holds flatter's flags.
type flatterRun struct {
	rhf                        float64
	goals                      int // how many flags have set rhf
	noBasis, profiles, verbose bool
}

func (r *flatterRun) status() int { return exitDone }

func (r *flatterRun) flags() map[string]dropInFlag {
	goal := func(toRHF func(float64) float64, expected string) dropInFlag {
		return valueFlag(&r.rhf, func(text string) (float64, error) {
			if r.goals++; r.goals > 1 {
				return 0, errors.New("pass only one of -alpha, -rhf and -delta")
			}
			x, err := strconv.ParseFloat(text, 64)
			if rhf := toRHF(x); err == nil && rhf > 1 {
				return min(rhf, math.MaxFloat64), nil
			}
			return 0, errors.New("expected " + expected)
		})
	}
	fromAlpha := func(alpha float64) float64 { return math.Exp2(alpha / 2) }
	fromDelta := func(delta float64) float64 {
		if delta <= 0 || delta > 1 {
			return 0
		}
		return fromAlpha(0.255 * 0.255 / (delta * delta))
	}
	return map[string]dropInFlag{
		"-alpha":   goal(fromAlpha, "a number above 0, such as 0.06"),
		"-rhf":     goal(func(rhf float64) float64 { return rhf }, "a number above 1, such as 1.02"),
		"-delta":   goal(fromDelta, "a number in (0, 1], such as 0.99"),
		"-logcond": valueFlag(new(*big.Rat), parseExact),
		"-q":       {on: &r.noBasis},
		"-p":       {on: &r.profiles},
		"-v":       {on: &r.verbose},
	}
}

func (r *flatterRun) settle(files []string, opts *options) ([]string, error) {
	switch {
	case len(files) > 2:
		return nil, fmt.Errorf("%d files where an input and an output fit", len(files))
	case len(files) == 2 && r.noBasis:
		return nil, errors.New("-q prints no basis, so it takes no output file")
	case len(files) == 2:
		files, opts.output = files[:1], files[1]
	}
	// OpenMP takes a list for nested levels, and ignores a value that it cannot read.
	outermost, _, _ := strings.Cut(os.Getenv("OMP_NUM_THREADS"), ",")
	opts.threads, _ = parseCount(outermost)
	return files, nil
}

func (r *flatterRun) solve(j *job) (*answer, error) {
	in, err := readInput(j, 0, new(latticeFlags).parser(j))
	if err != nil {
		return nil, err
	}
	b, rows := in.Matrix, in.Matrix.Rows()
	in.Matrix = nil // so that the reducer may let go of it
	if r.verbose {
		r.describeInput(j, b)
	}
	start := time.Now()
	basis, met, err := r.reduce(j, b)
	if err != nil {
		return nil, locate(j, in, err)
	}
	if !met {
		j.warnf("the profile drops by more than the goal allows: reduction got no further")
	}
	if r.verbose || r.profiles {
		if err := r.describeResult(j, basis, time.Since(start)); err != nil {
			return nil, err
		}
	}
	return &answer{text: func(p *printer) {
		if !r.noBasis {
			p.flatterMatrix(withZeroRows(basis, rows))
		}
	}}, nil
}

func (r *flatterRun) alpha() float64 { return 2 * math.Log2(r.rhf) }

// reduce returns a size-reduced basis, and whether it meets a goal that was given.
// One that is stricter than the default and beyond LLL gets BKZ with rising block
// sizes, while that helps.
func (r *flatterRun) reduce(j *job, b *intmat.Matrix) (*intmat.Matrix, bool, error) {
	const step, largest, tours, patience = 10, 60, 8, 2
	progress := narrator(j, false)
	opts := &lattice.Options{Threads: j.threads, Progress: progress}
	if r.goals > 0 {
		opts.RHF = r.rhf
	}
	result, err := lattice.Reduce(j.ctx, b, opts)
	if err != nil {
		return nil, false, err
	}
	met := result.GoalMet
	if !result.Certified { // so not fully size-reduced; with this δ, LLL does little else
		opts.RHF, opts.Delta = 0, big.NewRat(3, 10)
		if result, err = lattice.Reduce(j.ctx, result.Basis, opts); err != nil {
			return nil, false, err
		}
	}
	basis := result.Basis
	least, idle := math.Inf(1), 0
	for size := step; !met && r.rhf < flatterRHF && size <= largest && idle < patience; size += step {
		result, err := lattice.BKZ(j.ctx, basis, size, &lattice.BlockOptions{Tours: tours, AutoAbort: true, Threads: j.threads, Progress: progress})
		if err != nil {
			return nil, false, err
		}
		basis = result.Basis
		profile, err := lattice.ProfileOf(j.ctx, basis, &lattice.ProfileOptions{Threads: j.threads})
		if err != nil {
			return nil, false, err
		}
		drop := profile.Drop()
		if idle++; drop < least {
			least, idle = drop, 0
		}
		met = drop <= r.alpha()*float64(basis.Rows())
	}
	return basis, met, nil
}

func (r *flatterRun) describeInput(j *job, b *intmat.Matrix) {
	bits := 0
	for i := range b.Rows() {
		for _, x := range b.Row(i) {
			bits = max(bits, x.BitLen())
		}
	}
	j.warnf("input: %d rows and %d columns, with entries of up to %d bits", b.Rows(), b.Cols(), bits)
	if diagonal := triangularProfile(b); r.profiles && diagonal != nil {
		printProfile(j, "Input", diagonal)
	}
	j.warnf("goal: alpha = %.6g, rhf = %.6g", r.alpha(), r.rhf)
}

// triangularProfile returns the profile of a square, lower triangular basis, and
// nil for any other matrix. flatter shows only such an input's.
func triangularProfile(b *intmat.Matrix) (log2Norms []float64) {
	if b.Rows() != b.Cols() {
		return nil
	}
	for i := range b.Rows() {
		row := b.Row(i)
		if row[i].Sign() == 0 || slices.ContainsFunc(row[i+1:], func(x *big.Int) bool { return x.Sign() != 0 }) {
			return nil
		}
		var mantissa big.Float
		exponent := new(big.Float).SetInt(row[i]).MantExp(&mantissa)
		m, _ := mantissa.Float64()
		log2Norms = append(log2Norms, float64(exponent)+math.Log2(math.Abs(m)))
	}
	return log2Norms
}

func (r *flatterRun) describeResult(j *job, basis *intmat.Matrix, took time.Duration) error {
	p, err := lattice.ProfileOf(j.ctx, basis, &lattice.ProfileOptions{Threads: j.threads})
	if err != nil {
		return err
	}
	if r.profiles {
		printProfile(j, "Output", p.Log2Norms)
	}
	if r.verbose {
		j.warnf("result: rank %d, log2 volume %.6g, alpha = %.6g, rhf = %.6g, after %.3f s",
			p.Rank(), p.Log2Volume(), p.Drop()/float64(max(p.Rank(), 1)), p.RootHermiteFactor(), took.Seconds())
	}
	return nil
}

// printProfile writes the two lines that scripts look for on standard error.
func printProfile(j *job, which string, log2Norms []float64) {
	numbers := make([]string, len(log2Norms))
	for i, x := range log2Norms {
		numbers[i] = strconv.FormatFloat(x, 'g', 6, 64)
	}
	j.console.endProgress()
	fmt.Fprintf(os.Stderr, "%s profile:\n%s\n", which, strings.Join(numbers, " "))
}

// flatterMatrix prints m as fplll does, but with no space after a row's last entry.
func (p *printer) flatterMatrix(m *intmat.Matrix) {
	if m.Rows() == 0 || m.Cols() == 0 {
		p.fplllMatrix(m)
		return
	}
	p.WriteString("[[")
	p.fail(format.WriteMatrix(p.job.ctx, bracketedLines{p}, m, &format.WriteOptions{Style: format.Table, Threads: p.job.threads}))
	p.WriteString("]\n]\n")
}

// bracketedLines closes a bracket before each line break, and opens one after it.
type bracketedLines struct{ io.Writer }

func (w bracketedLines) Write(text []byte) (int, error) {
	if _, err := w.Writer.Write(bytes.ReplaceAll(text, []byte("\n"), []byte("]\n["))); err != nil {
		return 0, err
	}
	return len(text), nil
}
