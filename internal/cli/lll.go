package cli

import (
	"errors"
	"math"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/heap"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

// lllFlags holds the flags of lll.
type lllFlags struct {
	latticeFlags
	reducedness
	transform bool
	method    lattice.Method
	rhf       float64 // 0 unless given
}

func lllCommand() *command {
	var f lllFlags
	return &command{
		use:   "lll [INPUT]",
		short: "LLL-reduce a lattice, with proof",
		long: `Print a basis of the lattice that the rows generate, proved (δ, η)-reduced.
The rows may be dependent or zero; the result has one row for each dimension.`,
		example: "  rooster lll '[[19 7][30 12]]' --transform\n  rooster lll basis.txt --delta 0.75 --eta 0.5 -o reduced.txt",
		maxArgs: 1,
		batch:   true,
		plots:   "the profile before and after",
		flags: func(flags *pflag.FlagSet) {
			f.latticeFlags.declare(flags)
			f.reducedness.declare(flags)
			flags.BoolVar(&f.transform, "transform", false, "also print U with U·input = output, and the relations among the rows")
			parsedVar(flags, &f.method, "method", "auto", "`NAME`: auto, or exact for the all-integer algorithm", parseLLLMethod)
			parsedVar(flags, &f.rhf, "rhf", "", "aim only for the root Hermite factor `R`, without proof", parseRHF)
		},
		prepare: f.prepare,
		solve:   f.solve,
	}
}

func parseLLLMethod(text string) (lattice.Method, error) {
	switch text {
	case "auto":
		return lattice.Auto, nil
	case "exact":
		return lattice.Exact, nil
	}
	return 0, errors.New("choose from auto, exact")
}

func parseRHF(text string) (float64, error) {
	rhf, err := strconv.ParseFloat(text, 64)
	if err != nil || !(rhf > 1) || math.IsInf(rhf, 0) {
		return 0, errors.New("expected a number above 1, such as 1.02")
	}
	return rhf, nil
}

func (f *lllFlags) prepare(j *job) error {
	if f.rhf != 0 && (f.delta != nil || f.eta != nil || f.method != lattice.Auto) {
		return errors.New("--rhf sets a goal of its own: pass it without --delta, --eta and --method")
	}
	return f.check(j.ctx)
}

func (f *lllFlags) solve(j *job) (*answer, error) {
	in, err := readInput(j, 0, f.parser(j))
	if err != nil {
		return nil, err
	}
	b, plot := in.Matrix, j.plotChange(in.Matrix, f.gram)
	heap.Allow(binarySize(b))
	in.Matrix = nil // so that the reducer may let go of it
	r, err := lattice.Reduce(j.ctx, b, &lattice.Options{
		Delta: f.delta, Eta: f.eta, Gram: f.gram, Transform: f.transform,
		Method: f.method, RHF: f.rhf, Threads: j.threads,
		Progress: func(p lattice.Progress) { j.progress(p.Stage, p.Fraction) },
	})
	if err != nil {
		return nil, locate(j, in, err)
	}
	if f.rhf != 0 && !r.GoalMet {
		j.warnf("the profile drops by more than --rhf %v allows: reduction got no further", f.rhf)
	}
	if !r.Certified && !j.batch {
		j.notef("the result is uncertified: it spans the same lattice, but is not proved LLL-reduced")
	}
	return f.answer(r), plot("after LLL", r.Basis)
}

// binarySize returns the bytes in the magnitudes of m's entries.
func binarySize(m *intmat.Matrix) int {
	bits := 0
	for i := range m.Rows() {
		for j := range m.Cols() {
			bits += m.At(i, j).BitLen()
		}
	}
	return bits / 8
}

func (f *lllFlags) answer(r *lattice.Result) *answer {
	return &answer{
		text: func(p *printer) {
			p.matrix(r.Basis, f.columns)
			if f.transform {
				p.transform(r.Transform, r.Kernel, f.columns)
			}
		},
		json: func(o *object) {
			o.matrix(matrixKey(f.gram), r.Basis, f.columns)
			o.int("rank", r.Rank)
			o.bool("certified", r.Certified)
			if f.rhf != 0 {
				o.bool("goal_met", r.GoalMet)
			}
			if f.transform {
				o.matrix("transform", r.Transform, f.columns)
				o.matrix("kernel", r.Kernel, f.columns)
			}
		},
	}
}

// transform prints, after a basis, its transform and then the kernel if there is one.
func (p *printer) transform(u, kernel *intmat.Matrix, columns bool) {
	p.nextMatrix("transform")
	p.matrix(u, columns)
	if kernel.Rows() > 0 {
		p.nextMatrix("kernel")
		p.matrix(kernel, columns)
	}
}

// nextMatrix parts two matrices by a blank line. CSV has no brackets, so there
// a title keeps them from being read back as one.
func (p *printer) nextMatrix(title string) {
	p.WriteByte('\n')
	if p.job.style == format.CSV {
		p.linef("%s", title)
	}
}
