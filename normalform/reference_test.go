package normalform_test

import (
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/intmat"
)

// naiveHermite is Euclid's algorithm on the rows, column by column.
func naiveHermite(a *intmat.Matrix) *intmat.Matrix {
	a = a.Clone()
	rows := make([][]*big.Int, a.Rows())
	for i := range rows {
		rows[i] = a.Row(i)
	}
	reduce := func(row, by []*big.Int, j int) {
		q := new(big.Int).Div(row[j], by[j])
		for k, x := range row {
			x.Sub(x, new(big.Int).Mul(q, by[k]))
		}
	}
	rank := 0
	for j := 0; j < a.Cols() && rank < len(rows); j++ {
		for i := rank + 1; i < len(rows); i++ {
			for rows[i][j].Sign() != 0 {
				reduce(rows[rank], rows[i], j)
				rows[rank], rows[i] = rows[i], rows[rank]
			}
		}
		if rows[rank][j].Sign() < 0 {
			for _, x := range rows[rank] {
				x.Neg(x)
			}
		}
		if rows[rank][j].Sign() != 0 {
			for _, row := range rows[:rank] {
				reduce(row, rows[rank], j)
			}
			rank++
		}
	}
	return build(rank, a.Cols(), func(i, j int) *big.Int { return rows[i][j] })
}

// naiveInvariants alternates between rows and columns, then sorts the diagonal.
func naiveInvariants(a *intmat.Matrix) []*big.Int {
	h := naiveHermite(a)
	for last := new(intmat.Matrix); !h.Equal(last); {
		last, h = h, naiveHermite(h.Transpose())
	}
	var d []*big.Int
	for i := range h.Rows() {
		x := h.At(i, i)
		for k, y := range d {
			d[k] = new(big.Int).GCD(nil, nil, x, y)
			x.Mul(x, y).Quo(x, d[k])
		}
		d = append(d, x)
	}
	return append(d, slices.Repeat([]*big.Int{new(big.Int)}, min(a.Rows(), a.Cols())-len(d))...)
}

func build(rows, cols int, at func(i, j int) *big.Int) *intmat.Matrix {
	m := intmat.New(rows, cols)
	for i := range rows {
		for j := range cols {
			m.At(i, j).Set(at(i, j))
		}
	}
	return m
}

func mul(a, b *intmat.Matrix) *intmat.Matrix {
	product, err := intmat.Mul(background, a, b)
	if err != nil {
		panic(err)
	}
	return product
}

func stack(a, b *intmat.Matrix) *intmat.Matrix {
	return build(a.Rows()+b.Rows(), a.Cols(), func(i, j int) *big.Int {
		if i < a.Rows() {
			return a.At(i, j)
		}
		return b.At(i-a.Rows(), j)
	})
}

func diagonal(rows, cols int, d func(i int) *big.Int) *intmat.Matrix {
	m := intmat.New(rows, cols)
	for i := range min(rows, cols) {
		m.At(i, i).Set(d(i))
	}
	return m
}
