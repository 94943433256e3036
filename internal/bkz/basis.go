// Package bkz strengthens an LLL-reduced basis: by BKZ 2.0 after Chen and Nguyen,
// to Hermite–Korkine–Zolotarev form, or as far as a coming search repays.
//
// Floats only propose unimodular transforms, so the lattice is never in doubt.
// No result depends on the number of threads.
package bkz

import (
	"math"
	"slices"

	"github.com/rooster-math/rooster/internal/certify"
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/reduce"
)

// Basis is a basis under reduction. If a method is abandoned by its team,
// [Basis.Finish] with another team still yields all that it had achieved.
type Basis struct {
	Exact

	// Rest, unless nil, is called between some blocks and all tours, when Exact and
	// its arguments are all that [Basis.Resume] needs.
	Rest func(s Stage, kept *Exact)
	// Work counts the cost of the tours, in nodes.
	Work float64
	// Progress, unless nil, hears of each stage, with the fraction done or −1.
	Progress func(stage string, fraction float64)
	// Forecast, unless nil, hears of the predicted number of nodes.
	Forecast func(nodes float64)

	goal        certify.Goal
	windows     []*window // floats for Form, perhaps with work that it lacks, or nil
	prunings    prunings
	stage       Stage
	kept        *Exact // the best basis of Prepare so far
	keptVersion int
	restWork    float64 // the nodes between the rests of a long tour
	version     int     // counts the changes of Form
	// fixed counts the leading b* that are proved shortest in their projections.
	// Floats leave them alone, and so does exact LLL, as they meet its condition.
	fixed int
}

// New starts from independent vectors that are LLL-reduced for the goal, whose δ
// is at most 0.99.
func New(f gso.Form, goal certify.Goal) *Basis {
	return &Basis{Exact: Exact{f, dyadic.Identity(f.Len())}, goal: goal, prunings: prunings{}, restWork: restWork(f.Len())}
}

func (b *Basis) report(stage string, fraction float64) {
	if b.Progress != nil {
		b.Progress(stage, fraction)
	}
}

// apply replaces the basis by u times it.
func (b *Basis) apply(t *par.Team, u dyadic.Matrix) {
	b.set(b.Form.Transform(t, u, make([]int, u.Rows())), dyadic.Mul(t, u, b.Transform))
}

func (b *Basis) set(f gso.Form, transform dyadic.Matrix) {
	b.Form, b.Transform, b.windows = f, transform, nil
	b.version++
}

// lll runs the general reducer, which cannot fail on a basis.
func (b *Basis) lll(t *par.Team, integers bool) {
	r, err := reduce.Reduce(t, b.Form, reduce.Options{Goal: b.goal, Transform: true, Integers: integers})
	if err != nil {
		panic(err)
	}
	b.set(r.Form, dyadic.Mul(t, r.Transform, b.Transform))
}

// commit applies the windows' work to the exact basis.
func (b *Basis) commit(t *par.Team) {
	if !slices.ContainsFunc(b.windows, func(w *window) bool { return w.changed || w.worn }) {
		return
	}
	u, rough := fmat.New(b.Form.Len(), b.Form.Len()), len(b.windows) > 1
	for _, w := range b.windows {
		for i, row := range w.rows {
			copy(u.Row(w.first + i)[w.first:], row[:w.n])
		}
		rough = rough || w.worn
	}
	if b.apply(t, dyadic.FromFloats(t, u, dyadic.Exponents{})); rough {
		b.lll(t, b.fixed > 0)
	}
}

// Finish makes Form proved LLL-reduced.
func (b *Basis) Finish(t *par.Team) {
	for _, w := range b.windows {
		w.team = t
		w.tidy()
	}
	if b.commit(t); b.Form.Len() > 0 && certify.Check(t, b.Form, b.goal) != nil {
		b.lll(t, false)
	}
}

// load brings Form up to date and returns windows for it. They are cut wherever
// all later B exceed all earlier ones, since no block gains by crossing there.
// So each has a range that floats can hold, however skewed the basis is.
func (b *Basis) load(t *par.Team) []*window {
	if b.commit(t); b.windows == nil && b.Form.Len() > 0 {
		b.windows = b.newWindows(t)
	}
	for _, w := range b.windows {
		w.free = min(max(b.fixed-w.first, 0), w.n)
	}
	return b.windows
}

func (b *Basis) newWindows(t *par.Team) (windows []*window) {
	n, scales := b.Form.Len(), b.Form.Scales()
	l := factor(t, b.Form, scales)
	logs := make([]int, n) // of the lengths
	for i := range logs {
		logs[i] = l.Top(i, i) + scales[i]
	}
	for lo, hi := 0, 1; hi <= n; hi++ {
		if hi < n && slices.Min(logs[hi:]) <= slices.Max(logs[lo:hi])+1 {
			continue
		}
		size, unit := hi-lo, logs[lo]
		w := &window{team: t, prunings: b.prunings, first: lo, n: size, unit: 2 * unit, b: make([]float64, size), bound: make([]float64, size)}
		rows, lengths := fmat.New(size, 2*size), make([]float64, size)
		for i := range size {
			row := rows.Row(i)
			lengths[i] = l.Float(lo+i, lo+i, scales[lo+i]-unit)
			for j := range i {
				row[size+j] = l.Float(lo+i, lo+j, scales[lo+i]-unit) / lengths[j]
			}
			row[i], row[size+i], w.b[i], w.bound[i] = 1, 1, lengths[i]*lengths[i], 1
			w.rows = append(w.rows, row)
		}
		windows, lo = append(windows, w), hi
	}
	return windows
}

// factor returns the Cholesky factor of the vectors over their scales, with
// every pivot well above the ridge that perturbs it.
func factor(t *par.Team, f gso.Form, scales []int) dyadic.Matrix {
	const spare = 64
	n := f.Len()
	for bits := spare + 16 + n/4; ; bits *= 2 {
		margin := bits - spare + 16
		c, ok := gso.Cholesky(t, f.Normalized(t, scales, n, bits+margin), slices.Repeat([]int{bits}, n), margin)
		if ok && 2*c.X.MaxTop() <= bits-spare+16 {
			return c.L
		}
	}
}

// tour improves each block of the stage's size once, and reports whether that
// changed anything. It leaves no floats, and the stage at the start of a tour.
func (b *Basis) tour(t *par.Team, name string) (changed bool) {
	n, s := b.Form.Len(), &b.stage
	for {
		for _, w := range b.load(t) {
			if s.At >= w.first+w.n {
				continue
			}
			before := w.work
			s.At = w.first + w.tour(max(0, s.At-w.first), s.Size, before+b.restWork, func(k int) { b.report(name, float64(w.first+k)/float64(n)) })
			b.Work, s.Work, s.Changed = b.Work+w.work-before, s.Work+w.work-before, s.Changed || w.changed
			if w.worn || s.At < w.first+w.n {
				break
			}
		}
		if b.renew(t); s.At >= n {
			changed, s.LastWork = s.Changed, s.Work
			s.At, s.Changed, s.Work = 0, false, 0
			return changed
		}
		b.rest()
	}
}

// potential returns Σ ((n−1)/2 − i)·log B_i, which is lower for a flatter profile.
func (b *Basis) potential(t *par.Team) (sum float64) {
	for _, w := range b.load(t) {
		for i, x := range w.b {
			sum += (float64(b.Form.Len()-1)/2 - float64(w.first+i)) * (math.Log(x) + float64(w.unit)*math.Ln2)
		}
	}
	return sum
}
