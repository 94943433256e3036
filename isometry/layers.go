package isometry

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/linear"
	"github.com/rooster-math/rooster/intmat"
)

// A characteristic set is a list of vectors that spans the space, made by a rule
// that does not depend on the basis, so that isometries permute it.
//
// All vectors up to the longest of a basis would do, but are far too many if the
// successive minima differ much. So the set is built in layers, after Dutour
// Sikirić, Haensch, Voight and van Woerden. A layer starts from the lattice
// projected away from the earlier layers, takes its vectors up to some bound,
// and lifts each to the shortest lattice vectors that project to it.

// layer is the rule for one layer. Norms are those of the projected Gram
// matrix, scaled to be integral and primitive.
type layer struct {
	least, bound *big.Int // the minimum, and the norm up to which all vectors count
	// glue holds rising bounds. Each adds the vectors up to it that lie in the
	// linear span of those so far, but are no integer combination of them.
	glue []*big.Int
}

// recipe is the rule for a characteristic set.
type recipe struct {
	layers    []layer
	generates bool // the set generates the lattice, not only a sublattice
}

// errDiffers proves that a lattice is not isometric to that of a recipe.
var errDiffers = errors.New("the lattice does not fit the recipe")

// characteristic returns a characteristic set of a reduced Gram matrix, and the
// recipe that it chose. With glue, the set generates the lattice if the limit
// on vectors allows.
func (j *job) characteristic(gram *intmat.Matrix, glue bool) (*vectors, *recipe, error) {
	r := &recipe{generates: true}
	vs, err := j.inLayers(gram, func(projected *intmat.Matrix, limit int) (*vectors, *span, error) {
		vs, l, err := j.chooseBound(projected, limit)
		if err != nil {
			return nil, nil, err
		}
		s, err := j.spanOf(vs)
		for bound := l.bound; err == nil && glue && !s.saturated(); {
			// A ball then holds about e times as many vectors.
			step := new(big.Int).Quo(new(big.Int).Lsh(bound, 1), big.NewInt(int64(vs.rank-len(s.equations))))
			if step.Sign() == 0 {
				step.SetInt64(1)
			}
			bound = step.Add(step, bound)
			var larger *span
			if larger, err = j.addGlue(projected, vs, s, bound, limit); errors.Is(err, ErrTooManyVectors) {
				err = nil
				break
			}
			if larger != s {
				s, l.glue = larger, append(l.glue, bound)
			}
		}
		if err != nil {
			return nil, nil, err
		}
		r.layers, r.generates = append(r.layers, l), r.generates && s.saturated()
		return vs, s, nil
	})
	if errors.Is(err, ErrTooManyVectors) {
		err = fmt.Errorf("%w, more than %d pairs", err, j.vectorLimit(gram.Rows()))
	}
	return vs, r, err
}

// follow returns the characteristic set that r gives for another reduced Gram
// matrix of the same rank, or errDiffers.
func (j *job) follow(r *recipe, gram *intmat.Matrix) (*vectors, error) {
	layers := r.layers
	vs, err := j.inLayers(gram, func(projected *intmat.Matrix, limit int) (*vectors, *span, error) {
		if len(layers) == 0 || diagonal(projected)[0].Cmp(layers[0].least) < 0 {
			return nil, nil, errDiffers
		}
		l := layers[0]
		layers = layers[1:]
		vs, _, err := j.short(projected, l.bound, limit)
		if err != nil {
			return nil, nil, err
		}
		if vs.len() == 0 {
			return nil, nil, errDiffers
		}
		s, err := j.spanOf(vs)
		for _, bound := range l.glue {
			if err == nil {
				s, err = j.addGlue(projected, vs, s, bound, limit)
			}
		}
		return vs, s, err
	})
	if errors.Is(err, ErrTooManyVectors) && !errors.Is(err, errTies) { // the first lattice stayed within the same limits
		err = errDiffers
	}
	return vs, err
}

// vectorLimit returns the most pairs that a list may hold at rank n. The default
// keeps the coordinates within 128 MiB.
func (j *job) vectorLimit(n int) int {
	if j.MaxVectors > 0 {
		return min(j.MaxVectors, 1<<29)
	}
	return 1 << 25 / max(n, 16)
}

// inLayers joins the layers that pick lists in each projected lattice, given its
// reduced Gram matrix and the room that is left.
func (j *job) inLayers(gram *intmat.Matrix, pick func(projected *intmat.Matrix, limit int) (*vectors, *span, error)) (*vectors, error) {
	n := gram.Rows()
	all := &vectors{rank: n}
	q := &quotient{gram: j.primitive(gram), done: intmat.New(0, n), rest: intmat.Identity(n)}
	for {
		j.report("listing vectors", float64(q.done.Rows())/float64(n))
		limit := j.vectorLimit(n) - all.len()
		vs, s, err := pick(q.gram, limit)
		if err != nil {
			return nil, err
		}
		if q.done.Rows() == 0 {
			all = vs
		} else if err := j.addLifts(all, gram, q, vs, limit); err != nil {
			return nil, err
		}
		if len(s.equations) == 0 {
			return all, nil
		}
		inside, outside, err := j.split(s)
		if err != nil {
			return nil, err
		}
		if q, err = j.project(gram, linear.Stack(q.done, j.mul(inside, q.rest)), j.mul(outside, q.rest)); err != nil {
			return nil, err
		}
	}
}

// chooseBound lists the vectors up to a generous bound if they are few, which
// saves layers, and otherwise up to little more than the minimum.
func (j *job) chooseBound(gram *intmat.Matrix, limit int) (*vectors, layer, error) {
	norms := diagonal(gram)
	room := min(limit, few(gram.Rows()))
	var tried *big.Int
	l := j.within(gram, new(big.Int).Lsh(norms[0], 4))
	upTo := func(bound *big.Int, limit int) (*vectors, *big.Int, error) { return list(l, gram.Rows(), bound, limit) }
	for _, doublings := range []uint{4, 1} {
		reach := new(big.Int).Lsh(norms[0], doublings)
		last := len(norms) - 1
		for norms[last].Cmp(reach) > 0 {
			last--
		}
		if bound := norms[last]; bound != tried && bound.Cmp(norms[0]) > 0 {
			if vs, least, err := upTo(bound, room); !errors.Is(err, ErrTooManyVectors) {
				return vs, layer{least: least, bound: bound}, err
			}
			tried = bound
		}
	}
	l.Forecast = j.forecaster()
	for known := norms[0]; ; { // the norm of some vector
		bound := new(big.Int).Sub(known, big.NewInt(1))
		vs, least, err := upTo(bound, room)
		if errors.Is(err, ErrTooManyVectors) {
			known = least
			continue
		}
		if err == nil && vs.len() == 0 {
			bound = known
			vs, least, err = upTo(bound, limit)
		}
		return vs, layer{least: least, bound: bound}, err
	}
}

// addGlue appends to vs, whose span is s, the vectors up to the bound in the
// saturation of s but outside s. It returns the new span: s itself if none came.
func (j *job) addGlue(gram *intmat.Matrix, vs *vectors, s *span, bound *big.Int, limit int) (*span, error) {
	inside, _, err := j.split(s)
	if err != nil {
		return nil, err
	}
	found, _, err := list(j.problem(j.congruent(inside, gram), false), inside.Rows(), bound, limit)
	if err != nil {
		return nil, err
	}
	if len(s.equations) > 0 {
		local := found
		found = &vectors{rank: vs.rank}
		if err := found.addProducts(j, local, inside); err != nil {
			return nil, err
		}
	}
	before := vs.len()
	for i := range found.len() {
		if j.team.Check(); !s.contains(found.at(i)) {
			vs.take(found, i)
		}
	}
	if vs.len() == before {
		return s, nil
	}
	return j.spanOf(vs)
}

// diagonal returns the diagonal entries in rising order.
func diagonal(gram *intmat.Matrix) []*big.Int {
	norms := make([]*big.Int, gram.Rows())
	for i := range norms {
		norms[i] = gram.At(i, i)
	}
	slices.SortFunc(norms, (*big.Int).Cmp)
	return norms
}
