package reduce

import (
	"fmt"
	"math"
	"os"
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
	l      fmat.Matrix // row i over 2^scales[i] has a length near 1
	scales []int

	condition   float64 // of l, in bits
	caution     float64 // bits to hold back, after rounding errors have shown
	fallen      int     // the bits that the damping has lost
	state       state
	polishes    int    // the steps taken since the damping became negligible
	sizeReduced bool   // fully, not just weakly
	onStep      func() // may be nil
}

type state int

const (
	lifting  state = iota
	undamped       // the damping is negligible
	finished       // A is reduced, as far as float64 can tell
	stuck          // float64 is too short to go on
)

var (
	stepBudget  = segment.Tune("P", 44)
	stepPenalty = segment.Tune("PEN", 1.3)
	looseDelta  = segment.Tune("LOOSE", 0.75)
	roughDrop   = segment.Tune("DROP", 10)
	trace       = segment.Tune("TRACE", 0) > 0
)

const (
	// maxCondition is the largest condition number, in bits, that a step may face.
	maxCondition = 48
	// maxPolishes ends a reduction that rounding errors keep alive.
	maxPolishes = 12
)

func newDamped(t *par.Team, scales []int, delta float64) *damped {
	n := len(scales)
	// The first step must leave room for the profile that it is going to make.
	d := &damped{team: t, delta: delta, l: fmat.New(n, n), scales: scales, condition: min(0.06*float64(n), 24)}
	d.l.SetIdentity()
	return d
}

// dropLeading forgets the first k vectors.
func (d *damped) dropLeading(k int) {
	n := d.l.Rows
	d.l, d.scales = d.l.View(k, n, k, n), d.scales[k:]
}

// stepBits returns how far the damping may fall in one step.
func (d *damped) stepBits() int {
	return int(max(stepBudget-stepPenalty*d.condition-d.caution, min(6, maxCondition-d.condition)))
}

// roughDelta returns the δ for steps whose result later steps will overturn. A
// small δ gains more by each exchange, but leaves a steeper profile, which takes
// precision from the next step.
func (d *damped) roughDelta() float64 {
	return min(d.delta, max(looseDelta, segment.DeltaFor(roughDrop/float64(d.l.Rows))))
}

// step lowers the damping and reduces again. It returns the transform.
func (d *damped) step(a dyadic.Matrix) *chain {
	segment.Stats.Steps.Add(1)
	if d.onStep != nil {
		d.onStep()
	}
	// No row of a is longer than its damped row, but for the last step's errors.
	overrun := 0
	for i, scale := range d.scales {
		overrun = max(overrun, a.RowTop(i)-scale-2)
	}
	if trace {
		fmt.Fprintf(os.Stderr, "over=%d ", overrun)
	}
	d.caution = max(0, d.caution+min(float64(overrun), 6)-0.25)
	for bits := d.stepBits(); bits >= 1; bits /= 2 {
		if v := d.tryStep(a, max(1, bits-overrun)); v != nil {
			return v
		}
		segment.Stats.Aborts.Add(1)
	}
	d.state = stuck
	return &chain{}
}

// tryStep returns nil, and changes nothing, if the step was too long for float64.
func (d *damped) tryStep(a dyadic.Matrix, bits int) *chain {
	var scratch fmat.Scratch
	defer scratch.Release()
	n := d.l.Rows
	work := scratch.Matrix(n, n+a.Cols())
	for i := range n {
		fmat.Scale(work.Row(i)[:n], d.l.Row(i), fmat.Pow2(-bits))
	}
	a.ToFloats(work.ColRange(n, work.Cols), dyadic.Exponents{Row: d.scales, Negate: true})
	fmat.LQ(d.team, work, n, n)
	b := basis{team: d.team, l: work.ColRange(0, n), scales: slices.Clone(d.scales), transform: &chain{team: d.team}}

	// Each direction in which the damping still rules loses all the bits.
	// Where none does, the profile moves only by the last step's errors.
	moved := change(d.l, b.l)
	negligible := moved < min(float64(bits)/2, 4)
	delta := d.delta
	if !negligible {
		delta = d.roughDelta()
	}
	out, ok := b.reduce(delta)
	if !ok {
		return nil
	}
	// The damping is 2^−bits of the old rows, or less if it was negligible.
	noise := float64(-bits)
	if negligible && (d.state == undamped || bits >= 12 && moved < 0.25) {
		noise = -stepBudget
	}
	if !negligible && out.Finished && b.distortion(d.scales)+noise < -8 {
		negligible = true
		if delta < d.delta {
			if out, ok = b.reduce(d.delta); !ok {
				return nil
			}
			out.Changed = true
		}
	}
	if trace {
		fmt.Fprintf(os.Stderr, "caut=%.1f n=%d cols=%d bits=%d fallen=%d negl=%v out=%v cond=%.1f dist=%.1f scales=%d..%d swaps=%d rounds=%d\n", d.caution, n, a.Cols(), bits, d.fallen, negligible, out, b.condition, b.distortion(d.scales), slices.Min(b.scales), slices.Max(b.scales), segment.Stats.Swaps.Load(), segment.Stats.Rounds.Load())
	}
	switch {
	case !negligible && b.condition > maxCondition-2:
		d.state = stuck
	case !negligible:
		d.state, d.polishes = lifting, 0
	case out.Finished && (b.distortion(d.scales)+noise < -12 || !out.Changed && d.state == undamped):
		d.state = finished
		d.sizeReduced = b.sizeReduce()
	case d.polishes == maxPolishes:
		d.state = stuck
	default:
		d.state = undamped
		d.polishes++
	}
	d.l.Set(b.l)
	d.scales, d.condition, d.fallen = b.scales, b.condition, d.fallen+bits
	return b.transform
}

// change returns the sum of the bits by which the diagonals differ.
func change(before, after fmat.Matrix) float64 {
	ratio := 1.0
	for i := range before.Rows {
		x, y := before.At(i, i), after.At(i, i)
		ratio *= max(x, y) / min(x, y)
	}
	return math.Log2(ratio)
}
