package segment

import (
	"math"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/isa"
	"github.com/rooster-math/rooster/internal/par"
)

// maxGrowth is the estimated growth of squared lengths that calls for a size
// reduction. More saves no time on knap-40x40000, and costs precision.
const maxGrowth = 0x1p24

// sweeper is LLL on the coefficients μ and squared lengths B.
//
// It exchanges all odd pairs that fail Lovász's condition, then all even ones,
// so consecutive exchanges are independent and the processor overlaps them. An
// exchange reduces only the coefficient that it needs. The others grow slowly,
// and are reduced together, by matrix products, when one row has grown too far.
type sweeper struct {
	team     *par.Team
	n, width int
	// Row i of the transform, and then of μ, starts at rows.Data[start[i]].
	rows, spare, z fmat.Matrix
	start          []int
	b              []float64
	bound          []float64 // proved, on each row of the transform
	growth         []float64 // estimated, of each row's squared length
	swaps          int
}

// sweep reduces l as [Reduce] does.
func sweep(t *par.Team, l, u fmat.Matrix, delta float64) Outcome {
	var scratch fmat.Scratch
	defer scratch.Release()
	n := l.Rows
	width, values, indices := (n+7)&^7, scratch.Values(3*n), make([]int, 3*n+4)
	s := sweeper{
		team: t, n: n, width: width,
		rows: scratch.Matrix(n, 2*width), spare: scratch.Matrix(n, 2*width), z: scratch.Matrix(n, n),
		start: indices[:n], b: values[:n], bound: values[n : 2*n], growth: values[2*n:],
	}
	s.load(l, u)
	end := Finished
	if !s.run(delta, indices[n:2*n+2], indices[2*n+2:]) {
		end = Overflowed
	}
	if s.swaps > 0 {
		s.unload(l, u)
	}
	return Outcome{Changed: s.swaps > 0, End: end}
}

func (s *sweeper) load(l, u fmat.Matrix) {
	clear(s.rows.Data)
	clear(s.spare.Data)
	inverse := s.z.Row(0)
	for i := range s.n {
		row, d := s.rows.Row(i), l.At(i, i)
		s.b[i], inverse[i] = d*d, 1/d
		copy(row, u.Row(i))
		mu := row[s.width:][:i+1]
		fmat.Times(mu, l.Row(i), inverse)
		mu[i] = 1
	}
	s.reset()
}

func (s *sweeper) unload(l, u fmat.Matrix) {
	length := s.z.Row(0)
	for i, at := range s.start {
		length[i] = math.Sqrt(s.b[i])
		copy(u.Row(i), s.rows.Data[at:])
		fmat.Times(l.Row(i)[:i+1], s.rows.Data[at+s.width:], length)
	}
}

// reset notes that the rows are in order and reduced.
func (s *sweeper) reset() {
	for i := range s.n {
		s.start[i], s.bound[i], s.growth[i] = i*s.rows.Stride, fmat.Bound(s.rows.Row(i)[:s.width]), 1
	}
}

// run exchanges until no pair fails. It reports false if it stopped earlier to
// keep the transform exact. The two buffers hold n+2 indices each.
func (s *sweeper) run(delta float64, pairs, next []int) bool {
	for parity, quiet := 1, 0; quiet < 2; parity = 3 - parity {
		count := 0
		for k := parity; k < s.n; k += 2 {
			pairs[count] = k
			count++
		}
		quiet++
		// After the first two turns only the neighbours of exchanges can fail.
		for turn := 0; ; turn++ {
			if count = s.failing(pairs[:count], delta); count == 0 {
				break
			}
			quiet = 0
			s.team.Check()
			if !s.exchangeAll(pairs[:count]) {
				return false
			}
			if turn == 0 && s.swaps == count {
				break
			}
			count = neighbours(next, pairs[:count], s.n)
			pairs, next = next, pairs
		}
	}
	return true
}

// failing keeps the pairs (k−1, k) that fail Lovász's condition, and counts them.
func (s *sweeper) failing(pairs []int, delta float64) int {
	count, data, start, b := 0, s.rows.Data[s.width-1:], s.start, s.b
	for _, k := range pairs {
		mu := data[start[k]+k]
		mu -= math.RoundToEven(mu)
		pairs[count] = k
		if b[k] < (delta-mu*mu)*b[k-1] {
			count++
		}
	}
	return count
}

// neighbours lists k−1 and k+1 for each of the rising pairs k, once each.
func neighbours(to, pairs []int, n int) int {
	count, last := 0, 0
	for _, k := range pairs {
		to[count] = k - 1
		if k-1 != last {
			count++
		}
		last = k + 1
		to[count] = last
		count++
	}
	if last == n {
		count--
	}
	return count
}

func (s *sweeper) exchangeAll(pairs []int) bool {
	level, most := isa.Best(), 0.0
	for _, k := range pairs {
		mu := s.rows.Data[s.start[k]+s.width+k-1]
		q := math.RoundToEven(mu)
		mu -= q
		bound := s.bound[k] + math.Abs(q)*s.bound[k-1]
		if !(bound < exactLimit) {
			if bound = s.sharpBound(k) + math.Abs(q)*s.sharpBound(k-1); !(bound < exactLimit) {
				return false
			}
		}
		growth := s.growth[k] + q*q*s.growth[k-1]
		most += growth
		s.bound[k-1], s.bound[k] = bound, s.bound[k-1]
		s.growth[k-1], s.growth[k] = growth, s.growth[k-1]
		upper, lower := s.b[k-1], s.b[k]
		first := lower + mu*mu*upper
		inverse := 1 / first
		shrink := lower * inverse
		s.b[k-1], s.b[k] = first, upper*shrink
		exchange(level, s.rows.Data, s.start, k, s.width, swap{q, mu, mu * upper * inverse, shrink})
		s.swaps++
	}
	return most < maxGrowth || s.settle()
}

func (s *sweeper) sharpBound(k int) float64 {
	s.bound[k] = fmat.Bound(s.rows.Data[s.start[k]:][:s.width])
	return s.bound[k]
}

// settle size-reduces all rows and puts them in order.
func (s *sweeper) settle() bool {
	for i, at := range s.start {
		copy(s.spare.Row(i)[:s.width+i+1], s.rows.Data[at:])
	}
	u, mu := s.spare.View(0, s.n, 0, s.width), s.spare.ColRange(s.width, s.width+s.n)
	SizeReduce(s.team, mu, s.z)
	if !MulExact(s.team, s.rows.ColRange(0, s.width), s.z, u, fmat.LowerA) {
		for i, at := range s.start {
			copy(s.rows.Data[at:], u.Row(i))
		}
		return false
	}
	s.rows.ColRange(s.width, s.width+s.n).Set(mu)
	s.reset()
	return true
}
