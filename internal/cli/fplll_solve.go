package cli

import (
	"context"
	"errors"
	"math"
	"math/big"
	"strings"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
	"github.com/rooster-math/rooster/normalform"
)

// fplllWork is the state of fplll's matrices. Zero rows stay, so that the
// transform is square and unimodular.
type fplllWork struct {
	*fplllRun
	job      *job
	progress func(lattice.Progress)

	basis     *intmat.Matrix
	transform *intmat.Matrix // nil while it is the identity, or not wanted
	inverse   *intmat.Matrix
	vector    *lattice.Vector
}

func (r *fplllRun) solve(j *job) (*answer, error) {
	if err := r.check(j.ctx); err != nil {
		return nil, err
	}
	r.chooseOutputs(j)
	in, err := readInput(j, 0, new(latticeFlags).parserWith(j, true))
	if err != nil {
		return nil, err
	}
	if in.Target != nil && r.action != "cvp" {
		j.notef("ignored the vector that follows the matrix: only -a cvp reads it")
	}
	w := &fplllWork{fplllRun: r, job: j, progress: narrator(j, r.verbose), basis: in.Matrix}
	in.Matrix = nil // so that the reducer may let go of it
	w.progress(lattice.Progress{Stage: "starting " + r.action, Fraction: -1})
	switch r.action {
	case "lll":
		err = w.lll()
	case "bkz":
		err = w.bkz()
	case "hkz":
		err = w.hkz()
	default:
		err = w.search(in.Target)
	}
	if err == nil {
		err = w.completeTransforms()
	}
	if err != nil {
		return nil, searchError(j, in, err)
	}
	w.progress(lattice.Progress{Stage: "done", Fraction: -1})
	return &answer{text: w.print}, nil
}

// adopt moves on to a result that was computed from w.basis.
func (w *fplllWork) adopt(result *lattice.Result, rows int) (err error) {
	w.basis = withZeroRows(result.Basis, rows)
	switch {
	case result.Transform == nil:
	case w.transform == nil:
		w.transform = stack(result.Kernel, result.Transform)
	default:
		w.transform, err = intmat.Mul(w.job.ctx, stack(result.Kernel, result.Transform), w.transform)
	}
	return err
}

func (w *fplllWork) lll() error {
	b, rows := w.basis, w.basis.Rows()
	w.basis = nil
	result, err := lattice.Reduce(w.job.ctx, b, &lattice.Options{Delta: w.delta, Eta: w.eta, Transform: w.wants("uv"), Progress: w.progress})
	if err != nil {
		return err
	}
	return w.adopt(result, rows)
}

func (w *fplllWork) hkz() error {
	result, err := lattice.HKZ(w.job.ctx, w.basis, &lattice.BlockOptions{Progress: w.progress, Forecast: warnIfLong(w.job, "-a bkz is faster")})
	if err != nil {
		return err
	}
	return w.adopt(result, w.basis.Rows())
}

// bkz makes tours until one changes nothing, unless a flag stops them sooner.
func (w *fplllWork) bkz() error {
	if !w.noLLL || w.blockSize == 1 {
		if err := w.lll(); err != nil || w.blockSize == 1 {
			return err
		}
	}
	ctx, opts := w.job.ctx, &lattice.BlockOptions{Tours: w.maxLoops, AutoAbort: w.autoAbort, Transform: w.wants("uv"), Progress: w.progress}
	switch w.maxLoops {
	case 0:
		w.stop(fplllLoopLimit, "-bkzmaxloops")
		return nil
	case unlimited:
		opts.Tours = math.MaxInt
	}
	if w.maxTime != unlimited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, w.maxTime)
		defer cancel()
	}
	result, err := lattice.BKZ(ctx, w.basis, w.blockSize, opts)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		w.stop(fplllTimeLimit, "-bkzmaxtime")
	case err != nil:
		return err
	case !result.GoalMet:
		w.stop(fplllLoopLimit, "-bkzmaxloops")
	}
	if result == nil { // the time ran out before any tour
		return nil
	}
	if err := w.adopt(result, w.basis.Rows()); err != nil || w.delta == nil && w.eta == nil {
		return err
	}
	return w.lll() // BKZ proves only the default δ and η
}

func (w *fplllWork) stop(status int, flag string) {
	w.exit = status
	w.job.warnf("%s stopped the reduction: this is the best basis so far", flag)
}

func (w *fplllWork) search(target []*big.Rat) (err error) {
	opts := &lattice.SearchOptions{Progress: w.progress, Forecast: warnIfLong(w.job, "rooster "+w.action+" has faster methods")}
	if w.action == "svp" {
		w.vector, err = lattice.ShortestVector(w.job.ctx, w.basis, opts)
		return err
	}
	if target == nil {
		return errors.New("there is no target: -a cvp needs a vector after the matrix")
	}
	closest, err := lattice.ClosestVector(w.job.ctx, w.basis, target, opts)
	if err == nil {
		w.vector = &lattice.Vector{Entries: closest.Entries, Coordinates: closest.Coordinates}
	}
	return err
}

// completeTransforms makes those that -of wants and the work has not left.
func (w *fplllWork) completeTransforms() error {
	if w.wants("uv") && w.transform == nil {
		w.transform = intmat.Identity(w.basis.Rows())
	}
	if !w.wants("v") {
		return nil
	}
	// The Hermite form of a unimodular matrix is the identity.
	h, err := normalform.Hermite(w.job.ctx, w.transform, &normalform.Options{Transform: true})
	if err == nil {
		w.inverse = h.Transform
	}
	return err
}

func (w *fplllWork) print(p *printer) {
	for _, item := range w.outputs {
		switch item {
		case "b", "u", "v":
			p.fplllMatrix(w.matrix(item))
		case "bk", "uk", "vk":
			p.commaMatrix(w.matrix(item))
		case "s":
			p.vector(w.vector.Entries)
		case "c":
			p.vector(w.vector.Coordinates)
		case "t":
			p.linef("%d", w.exit)
		default:
			p.WriteByte('\n')
		}
	}
}

func (w *fplllWork) matrix(item string) *intmat.Matrix {
	return []*intmat.Matrix{w.basis, w.transform, w.inverse}[strings.IndexByte("buv", item[0])]
}

// fplllMatrix differs from [printer.matrix] only for rows that have no entries.
func (p *printer) fplllMatrix(m *intmat.Matrix) {
	if m.Rows() > 0 && m.Cols() == 0 {
		p.linef("[%s]", strings.Repeat("[]\n", m.Rows()))
		return
	}
	p.matrix(m, false)
}

// commaMatrix prints m as a nested list with a row on each line.
func (p *printer) commaMatrix(m *intmat.Matrix) {
	p.WriteByte('[')
	for i := range m.Rows() {
		if i > 0 {
			p.WriteString(",\n")
		}
		p.Write(format.AppendVector(p.AvailableBuffer(), m.Row(i), format.Python))
	}
	p.WriteString("]\n")
}
