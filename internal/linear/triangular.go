package linear

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

// triangular solves by substitution, skipping zeros. It serves any matrix that is
// triangular after permuting rows and columns, as most constructed lattices are.
type triangular struct {
	team       *par.Team
	a          *intmat.Matrix
	rows, cols []int // column cols[k] is zero in the rows after rows[k]
	supports   [][]int
}

// newTriangular returns nil if a has no such order.
func newTriangular(t *par.Team, a *intmat.Matrix) *triangular {
	n := a.Rows()
	// For each column, the number of remaining rows that reach it, and their sum.
	counts, sums := make([]int, n), make([]int, n)
	for i := range n {
		for j := range n {
			if a.At(i, j).Sign() != 0 {
				counts[j]++
				sums[j] += i
			}
		}
	}
	s := &triangular{team: t, a: a}
	for j, count := range counts {
		if count == 1 {
			s.cols = append(s.cols, j)
		}
	}
	for k := 0; k < len(s.cols); k++ {
		i := sums[s.cols[k]]
		s.rows, s.supports = append(s.rows, i), append(s.supports, Support(a, i))
		for _, j := range s.supports[k] {
			counts[j]--
			if sums[j] -= i; counts[j] == 1 {
				s.cols = append(s.cols, j)
			}
		}
	}
	if len(s.cols) < n {
		return nil
	}
	return s
}

func (s *triangular) Volume(*big.Int) *big.Int {
	det := big.NewInt(1)
	for k, i := range s.rows {
		s.team.Check()
		bigint.Mul(s.team, det, det, s.a.At(i, s.cols[k]))
	}
	return det.Abs(det)
}

func (s *triangular) Solve(b *intmat.Matrix) (*intmat.Matrix, *big.Int) {
	t := s.team
	x, denominators := intmat.New(b.Rows(), b.Cols()), make([]*big.Int, b.Rows())
	t.For(b.Rows(), func(r int) {
		d, rest, solution := big.NewInt(1), RowRange(b, r, r+1).Clone().Row(0), x.Row(r)
		var term big.Int
		for k, i := range s.rows {
			lead, pivot := rest[s.cols[k]], s.a.At(i, s.cols[k])
			if lead.Sign() == 0 {
				continue
			}
			if Quo(t, solution[i], lead, pivot); bigint.Mul(t, &term, solution[i], pivot).Cmp(lead) != 0 {
				missing := bigint.GCD(t, lead, pivot)
				Quo(t, missing, pivot, missing).Abs(missing)
				scale(t, solution, missing)
				scale(t, rest, missing)
				bigint.Mul(t, d, d, missing)
				Quo(t, solution[i], lead, pivot)
			}
			for _, j := range s.supports[k] {
				t.Check()
				rest[j].Sub(rest[j], bigint.Mul(t, &term, solution[i], s.a.At(i, j)))
			}
		}
		denominators[r] = d
	})
	return x, commonDenominator(t, x, denominators)
}

func scale(t *par.Team, row []*big.Int, factor *big.Int) {
	for _, x := range row {
		if x.Sign() != 0 {
			t.Check()
			bigint.Mul(t, x, x, factor)
		}
	}
}
