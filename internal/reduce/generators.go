package reduce

import (
	"slices"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
)

// generators is the exact state of a reduction. Only unimodular transforms and
// the removal of zero vectors change it.
type generators struct {
	team      *par.Team
	form      gso.Form
	track     bool
	transform dyadic.Matrix // form = transform·input, if track is set
	kernel    []dyadic.Matrix
}

func newGenerators(t *par.Team, f gso.Form, track bool) generators {
	g := generators{team: t, form: f, track: track}
	if track {
		g.transform = dyadic.Identity(f.Len())
	}
	return g
}

// apply multiplies by u; see [dyadic.MulGraded] for the grades.
func (g *generators) apply(u dyadic.Matrix, grades []int) {
	g.form = g.form.Transform(g.team, u, grades)
	if g.track {
		g.transform = dyadic.MulGraded(g.team, u, g.transform, grades)
	}
}

// applyChain is apply for coordinate vectors. It uses up u.
func (g *generators) applyChain(u *chain, grades []int) {
	m, ok := u.timesShort(g.form.M)
	if !ok {
		u.flush()
		g.apply(u.value(), grades)
		return
	}
	if g.form.M = m; g.track {
		g.transform = dyadic.MulGraded(g.team, u.value(), g.transform, grades)
	}
	u.release()
}

// addToLater adds to the vectors [lo, hi) the integer matrix multiples(lo, hi) times the
// first k, for each batch of the rows from k on. The multiples may be far longer than
// the results, so each batch is done with at once.
func (g *generators) addToLater(k, batch int, multiples func(lo, hi int) dyadic.Matrix) {
	n := g.form.Len()
	count := (n - k + batch - 1) / batch
	form, transform, kept := make([]dyadic.Part, count), make([]dyadic.Part, count), make([]dyadic.Matrix, count)
	add := func(m, y dyadic.Matrix, lo int) dyadic.Part {
		sum := dyadic.Add(g.team, m.RowRange(lo, lo+y.Rows()), dyadic.Mul(g.team, y, m.RowRange(0, k)))
		return dyadic.Part{Row: lo, Matrix: sum.Compact(nil)}
	}
	whole := func(m dyadic.Matrix, later []dyadic.Part) dyadic.Matrix {
		return dyadic.Assemble(n, m.Cols(), append(later, dyadic.Part{Matrix: m.RowRange(0, k)})...)
	}
	g.team.For(count, func(i int) {
		lo := k + i*batch
		y := multiples(lo, min(lo+batch, n))
		if form[i] = add(g.form.M, y, lo); g.track {
			transform[i] = add(g.transform, y, lo)
		}
		if g.form.Gram {
			kept[i] = y
		}
	})
	if g.form.M = whole(g.form.M, form); g.track {
		g.transform = whole(g.transform, transform)
	}
	if g.form.Gram {
		columns := g.form.M.Transpose()
		g.team.For(count, func(i int) { form[i] = add(columns, kept[i], k+i*batch) })
		g.form.M = whole(columns, form)
	}
}

// scales is [gso.Form.Scales] for coordinate vectors, on all threads.
func (g *generators) scales() []int {
	var scratch fmat.Scratch
	defer scratch.Release()
	return g.form.NormalizedRows(g.team, scratch.Matrix(g.form.Len(), g.form.M.Cols()))
}

// pick keeps the listed vectors, in that order.
func (g *generators) pick(rows []int) {
	g.form = g.form.Pick(rows)
	if g.track {
		g.transform = g.transform.PickRows(rows)
	}
}

func (g *generators) isZero(i int) bool { return g.form.M.RowTop(i) == dyadic.NoTop }

// dropZeros moves the zero vectors to the kernel.
func (g *generators) dropZeros() { g.dropZerosBefore(g.form.Len()) }

func (g *generators) dropZerosBefore(end int) {
	var zeros []int
	for i := range end {
		if g.isZero(i) {
			zeros = append(zeros, i)
		}
	}
	if zeros == nil {
		return
	}
	if g.track {
		g.kernel = append(g.kernel, g.transform.PickRows(zeros).Compact(g.team))
	}
	g.pick(slices.DeleteFunc(indices(g.form.Len()), func(i int) bool { return i < end && g.isZero(i) }))
}

// split removes the vectors from row k on, and returns them. It is for bases only.
func (g *generators) split(k int) generators {
	rest, n := *g, g.form.Len()
	rest.kernel = nil
	g.form.M, rest.form.M = g.form.M.RowRange(0, k), g.form.M.RowRange(k, n)
	if g.track {
		g.transform, rest.transform = g.transform.RowRange(0, k), g.transform.RowRange(k, n)
	}
	return rest
}

// join appends vectors that were split off.
func (g *generators) join(more generators) {
	g.form.M = dyadic.Stack(g.form.M, more.form.M)
	if g.track {
		g.transform = dyadic.Stack(g.transform, more.transform)
	}
}

func (g *generators) result() Result {
	if !g.track {
		return Result{Form: g.form}
	}
	parts, rows := make([]dyadic.Part, len(g.kernel)), 0
	for i, m := range g.kernel {
		parts[i] = dyadic.Part{Row: rows, Matrix: m}
		rows += m.Rows()
	}
	return Result{g.form, g.transform, dyadic.Assemble(rows, g.transform.Cols(), parts...)}
}

// indices returns 0, 1, …, n−1.
func indices(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}
