package linear

import (
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

// bareiss is fraction-free elimination, with the pivots of [echelon]. It suits
// few rows and long entries. Below a pivot, m keeps the factors of its step.
type bareiss struct {
	team       *par.Team
	m          *intmat.Matrix
	rows, cols []int
	free       [][]int    // the columns without a pivot after each step
	pivots     []*big.Int // 1, then the leading minors
}

func newBareiss(t *par.Team, a *intmat.Matrix) *bareiss {
	s := &bareiss{team: t, m: a.Clone(), pivots: []*big.Int{big.NewInt(1)}}
	free := Indices(a.Cols())
	for i := range a.Rows() {
		at := slices.IndexFunc(free, func(j int) bool { return s.m.At(i, j).Sign() != 0 })
		if at < 0 {
			continue
		}
		s.rows, s.cols, s.pivots = append(s.rows, i), append(s.cols, free[at]), append(s.pivots, s.m.At(i, free[at]))
		free = slices.Concat(free[:at], free[at+1:])
		s.free = append(s.free, free)
		t.For(a.Rows()-i-1, func(r int) { s.step(len(s.rows)-1, s.m.Row(i+1+r)) })
	}
	return s
}

// step applies pivot k to a row.
func (s *bareiss) step(k int, row []*big.Int) {
	var term big.Int
	for _, j := range s.free[k] {
		s.team.Check()
		x := bigint.Mul(s.team, row[j], row[j], s.pivots[k+1])
		x.Sub(x, bigint.Mul(s.team, &term, row[s.cols[k]], s.m.At(s.rows[k], j)))
		Quo(s.team, x, x, s.pivots[k])
	}
}

func (s *bareiss) Volume(*big.Int) *big.Int { return new(big.Int).Abs(s.pivots[len(s.rows)]) }

func (s *bareiss) Solve(b *intmat.Matrix) (*intmat.Matrix, *big.Int) {
	t, n, d := s.team, len(s.rows), s.Volume(nil)
	x, factors := intmat.New(b.Rows(), n), b.Clone()
	t.For(b.Rows(), func(r int) {
		row := factors.Row(r)
		for k := range n {
			s.step(k, row)
		}
		// The factors of b are the solution times the factors of A.
		var term big.Int
		for k := n - 1; k >= 0; k-- {
			sum := bigint.Mul(t, x.At(r, k), row[s.cols[k]], d)
			for i := k + 1; i < n; i++ {
				t.Check()
				sum.Sub(sum, bigint.Mul(t, &term, x.At(r, i), s.m.At(i, s.cols[k])))
			}
			Quo(t, sum, sum, s.pivots[k+1])
		}
	})
	return x, d
}
