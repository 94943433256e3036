package reduce

import (
	"math"
	"slices"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/segment"
)

// damped is a reduced basis of the lattice [W | A], where the rows of A are the
// true vectors and W is a damping that keeps the condition number within
// float64. W starts as the diagonal of the rows' lengths, undergoes the same row
// operations as A, and is scaled down at every step. Once it is negligible, A
// is reduced.
//
// W itself is never stored. If L is the triangular factor of [W | A], then
// [2^−k·L | A] has nearly the Gram matrix of [2^−k·W | A].
type damped struct {
	team   *par.Team
	delta  float64
	l      fmat.Triangle // row i over 2^scales[i] has a length near 1
	scales []int         // replaced, never changed in place
	onStep func()        // may be nil

	condition float64 // of l, in bits
	ruled     float64 // how many directions the damping ruled in the last step
	caution   float64 // bits to hold back, after rounding errors have shown
	longest   int     // the bits of the longest row, and of the damping, at the start
	fallen    int     // the bits that the damping has lost
	potential float64 // the least so far
	stalls    int     // the steps since then

	state      state
	unfinished bool      // the last step stopped early
	size       sizeState // once it has finished
}

type state int

const (
	lifting  state = iota
	undamped       // the damping is negligible
	finished       // A is reduced, as far as float64 can tell
	stuck          // float64 is too short to go on
)

func newDamped(t *par.Team, scales []int, delta float64) *damped {
	n, l := len(scales), fmat.NewTriangle(len(scales))
	for i := range n {
		l.Row(i)[i] = 1
	}
	// The first step must leave room for the profile that it is going to make.
	return &damped{
		team: t, delta: delta, l: l, scales: scales, longest: slices.Max(scales),
		condition: min(0.06*float64(n), whitened), potential: math.Inf(1),
	}
}

// dropLeading forgets the first k vectors.
func (d *damped) dropLeading(k int) {
	if k > 0 {
		d.l.DropLeading(k)
		d.scales, d.potential, d.size.short = d.scales[k:], math.Inf(1), max(0, d.size.short-k)
	}
}

// step lowers the damping and reduces again. It returns the transform.
func (d *damped) step(a dyadic.Matrix) *chain {
	if d.onStep != nil {
		d.onStep()
	}
	// No row of a is longer than its damped row, but for the last step's errors.
	overrun := 0
	for i, scale := range d.scales {
		overrun = max(overrun, a.RowTop(i)-scale-2)
	}
	d.caution = min(max(0, d.caution+float64(min(overrun, 6))-0.25), 24)
	for bits := d.stepBits(); bits >= 1 && overrun < maxStep; bits /= 2 {
		if v := d.tryStep(a, max(1, bits-overrun)); v != nil {
			return v
		}
	}
	d.state = stuck
	return &chain{}
}

// tryStep returns nil, and changes nothing, if the step was too long for float64.
func (d *damped) tryStep(a dyadic.Matrix, bits int) *chain {
	var scratch fmat.Scratch
	defer scratch.Release()
	b := basis{
		team: d.team, l: scratch.Matrix(d.l.N, d.l.N), scales: slices.Clone(d.scales),
		transform: &chain{team: d.team}, limit: d.transformLimit(),
	}
	d.factor(b.l, a, bits)
	// Each direction in which the damping still rules loses all the bits. Where none
	// does, the profile moves only by the last step's errors.
	moved, potential := change(d.l, b.l), b.potential()
	negligible := moved < min(float64(bits)/2, 4)
	delta := d.delta
	if !negligible {
		delta = d.roughDelta()
	}
	out, ok := b.reduce(delta, !negligible)
	if !ok {
		return nil
	}
	// The damping is 2^−bits of the old rows, or less if it was negligible.
	noise := float64(-bits)
	if negligible && (d.state == undamped || bits >= 12 && moved < 0.25) {
		noise = -stepBudget
	}
	if !negligible && out.End <= segment.Nearly && b.distortion(d.scales)+noise < -8 {
		negligible = true
		if delta < d.delta || out.End == segment.Nearly {
			if out, ok = b.reduce(d.delta, false); !ok {
				return nil
			}
			out.Changed = true
		}
	}
	if d.stalls++; potential < d.potential-1 {
		d.potential, d.stalls = potential, 0
	}
	switch {
	case negligible && out.End == segment.Finished && (b.distortion(d.scales)+noise < -12 || !out.Changed && d.state == undamped):
		d.state, d.size = finished, b.sizeReduce()
	case d.stalls > maxStalls:
		d.state = stuck
	case negligible:
		d.state = undamped
	default:
		d.state = lifting
	}
	d.l.Set(b.l)
	d.unfinished, d.ruled = out.End > segment.Nearly, moved/float64(bits)
	d.scales, d.condition, d.fallen = b.scales, b.condition, d.fallen+bits
	return b.transform
}

// change returns the sum of the bits by which the diagonals differ.
func change(before fmat.Triangle, after fmat.Matrix) float64 {
	ratio, bits := 1.0, 0.0
	for i := range before.N {
		x, y := before.Row(i)[i], after.At(i, i)
		if ratio *= max(x, y) / min(x, y); ratio > 0x1p500 {
			ratio, bits = 1, bits+math.Log2(ratio)
		}
	}
	return bits + math.Log2(ratio)
}
