package lattice

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/bkz"
	"github.com/rooster-math/rooster/internal/certify"
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/reduce"
	"github.com/rooster-math/rooster/internal/resume"
	"github.com/rooster-math/rooster/intmat"
)

// reduction is a basis on its way from the caller's rows. It can start from a run's
// state, and then keeps that up to date.
type reduction struct {
	team     *par.Team
	run      *resume.Run // or nil
	input    gso.Form
	settings reduce.Options
	basis    *bkz.Basis
	first    reduce.Result // of the first LLL reduction; basis starts from it
	resumed  bool          // so first has only its Transform
}

// start sets the basis.
func (r *reduction) start() (err error) {
	if r.resumed = r.run != nil && r.run.Basis != nil && len(r.run.Basis.Rows) > 0; r.resumed {
		err = r.restore()
	} else if r.first, err = reduce.Reduce(r.team, r.input, r.settings); err == nil {
		r.basis = bkz.New(r.first.Form, r.settings.Goal)
	}
	if err != nil {
		return explainIndefinite(r.team, r.input, err)
	}
	if r.basis.Progress = r.settings.Progress; r.run == nil {
		return nil
	}
	if w := r.run.Walk; w != nil {
		if err := w.Check(r.rank()); err != nil {
			return fmt.Errorf("%w: %w", resume.ErrUnfit, err)
		}
	}
	if r.run.Mark != nil {
		r.basis.Rest = func(stage bkz.Stage, kept *bkz.Exact) {
			r.run.Basis, r.run.Kept, r.run.Stage = r.save(&r.basis.Exact), r.save(kept), &stage
			r.run.Mark()
		}
	}
	return nil
}

// end counts the work of the tours.
func (r *reduction) end() {
	if r.run != nil && r.basis != nil {
		r.run.Nodes += int64(r.basis.Work)
	}
}

func (r *reduction) rank() int { return r.basis.Form.Len() }

// transform takes the input to a basis.
func (r *reduction) transform(e *bkz.Exact) dyadic.Matrix {
	if e.Form.Len() == 0 {
		return dyadic.Zero(0, r.input.Len())
	}
	return dyadic.Mul(r.team, e.Transform, r.first.Transform)
}

func (r *reduction) save(e *bkz.Exact) *resume.Basis {
	if e == nil {
		return nil
	}
	saved := &resume.Basis{Rows: rowsOf(toMatrix(e.Form.M))}
	if r.settings.Transform {
		saved.Transform = rowsOf(toMatrix(r.transform(e)))
	}
	return saved
}

func rowsOf(m *intmat.Matrix) (rows resume.Matrix) {
	for i := range m.Rows() {
		rows = append(rows, m.Row(i))
	}
	return rows
}

// matrixOf converts saved rows, which must have that shape.
func matrixOf(saved resume.Matrix, rows, cols int) (dyadic.Matrix, error) {
	unfit := func(x *big.Int) bool { return x == nil || x.BitLen() > dyadic.MaxBits }
	if len(saved) != rows || slices.ContainsFunc(saved, func(row []*big.Int) bool { return len(row) != cols || slices.ContainsFunc(row, unfit) }) {
		return dyadic.Matrix{}, fmt.Errorf("%w: a matrix is not %d×%d", resume.ErrUnfit, rows, cols)
	}
	return dyadic.FromInts(rows, cols, func(i, j int) *big.Int { return saved[i][j] }), nil
}

func (r *reduction) restore() error {
	rank := len(r.run.Basis.Rows)
	e, err := r.load(r.run.Basis, rank)
	if err != nil {
		return err
	}
	var kept *bkz.Exact
	if r.run.Kept != nil {
		if kept, err = r.load(r.run.Kept, rank); err != nil {
			return err
		}
	}
	basis := bkz.New(e.Form, r.settings.Goal)
	if basis.Exact = *e; r.run.Stage != nil {
		if err := r.run.Stage.Check(rank); err != nil {
			return fmt.Errorf("%w: %w", resume.ErrUnfit, err)
		}
		basis.Resume(*r.run.Stage, kept)
	}
	r.basis, r.first.Transform = basis, dyadic.Identity(r.input.Len())
	return nil
}

// load checks a saved basis as far as is cheap. The checksum vouches for the rest.
func (r *reduction) load(saved *resume.Basis, rank int) (_ *bkz.Exact, err error) {
	t, cols := r.team, r.input.M.Cols()
	if r.input.Gram {
		cols = rank
	}
	e := &bkz.Exact{Form: gso.Form{Gram: r.input.Gram}, Transform: dyadic.Identity(rank)}
	if e.Form.M, err = matrixOf(saved.Rows, rank, cols); err != nil {
		return nil, err
	}
	foreign := rank > min(r.input.Len(), r.input.M.Cols()) || r.input.Gram && !dyadic.Sub(t, e.Form.M, e.Form.M.Transpose()).IsZero()
	if r.settings.Transform && !foreign {
		if e.Transform, err = matrixOf(saved.Transform, rank, r.input.Len()); err != nil {
			return nil, err
		}
		foreign = !dyadic.Sub(t, e.Form.M, r.input.Transform(t, e.Transform, make([]int, r.input.Len())).M).IsZero()
	}
	if foreign {
		return nil, fmt.Errorf("%w: the basis is not one of its lattice", resume.ErrUnfit)
	}
	// Tours reduce in floats, so their bases meet only a weaker goal, and in high rank
	// perhaps not even that.
	if certify.Check(t, e.Form, certify.NewGoal(big.NewRat(3, 4), big.NewRat(3, 4))) == nil {
		return e, nil
	}
	mended, err := reduce.Reduce(t, e.Form, reduce.Options{Goal: r.settings.Goal, Transform: true})
	if err != nil || mended.Form.Len() != rank {
		return nil, fmt.Errorf("%w: the basis has dependent vectors", resume.ErrUnfit)
	} else if r.run.Walk != nil { // whose positions are in this basis
		return e, nil
	}
	return &bkz.Exact{Form: mended.Form, Transform: dyadic.Mul(t, mended.Transform, e.Transform)}, nil
}
