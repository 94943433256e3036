package lattice_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

func TestKnownLattices(t *testing.T) {
	huge := matrix(row(0, 0, 0), row(1, 1, 0), row(5, 0, 1))
	for i := range 3 {
		huge.At(i, 0).Add(huge.At(i, 0), pow2(1100))
	}
	for name, c := range map[string]struct {
		b      *intmat.Matrix
		gram   bool
		rank   int
		norms  []int64 // of the first rows
		kernel []int64 // the norms of its rows
	}{
		"textbook":        {b: matrix(row(1, 1, 1), row(-1, 0, 2), row(3, 5, 6)), rank: 3, norms: row(1, 2, 5)},
		"Gauss":           {b: matrix(row(1, 5), row(6, 21)), rank: 2, norms: row(5, 17)},
		"transform":       {b: matrix(row(19, 7), row(30, 12)), rank: 2, norms: row(18, 20)},
		"beyond floats":   {b: huge, rank: 3, norms: row(2, 14)},
		"tall":            {b: matrix(row(6, 10), row(15, 4), row(10, -6), row(21, 14)), rank: 2, norms: row(1, 4)},
		"zero row":        {b: matrix(row(0, 0, 0), row(4, 6, 2), row(6, 9, 3), row(1, 0, 5)), rank: 2, norms: row(14, 26), kernel: row(1, 13)},
		"singular":        {b: matrix(row(1, 2, 3), row(4, 5, 6), row(7, 8, 9)), rank: 2, norms: row(5, 11), kernel: row(6)},
		"gcd":             {b: matrix(row(6), row(10), row(15)), rank: 1, norms: row(1), kernel: row(13, 29)},
		"empty":           {b: matrix()},
		"no columns":      {b: intmat.New(3, 0), kernel: row(1, 1, 1)},
		"zeros":           {b: intmat.New(2, 2), kernel: row(1, 1)},
		"singular Gram":   {b: matrix(row(4, 6), row(6, 9)), gram: true, rank: 1, norms: row(1), kernel: row(13)},
		"skewed A3":       {b: matrix(row(474, 16841, -510966), row(16841, 598954, -18122507), row(-510966, -18122507, 552505478)), gram: true, rank: 3, norms: row(2, 2, 2)},
		"zero Gram":       {b: intmat.New(3, 3), gram: true},
		"E8, ties at 1/2": {b: gen.E(8), gram: true, rank: 8, norms: row(2, 2, 2, 2, 2, 2, 2, 2)},
	} {
		for _, method := range []lattice.Method{lattice.Auto, lattice.Exact} {
			r := reduceAndVerify(t, c.b, lattice.Options{Gram: c.gram, Method: method, Eta: half})
			g := r.Basis
			if !c.gram {
				g = gramOf(g)
			}
			if r.Rank != c.rank {
				t.Fatalf("%s, method %d: rank %d, want %d", name, method, r.Rank, c.rank)
			}
			for got, want := range map[*intmat.Matrix][]int64{g: c.norms, gramOf(r.Kernel): c.kernel} {
				for i, norm := range want {
					if got.At(i, i).Cmp(big.NewInt(norm)) != 0 {
						t.Errorf("%s, method %d: Gram matrix %v, want the diagonal %v", name, method, got, want)
					}
				}
			}
		}
	}
}

func TestReduceMeetsTheDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 3 {
			g := goals.Draw(t, "goal")
			reduceAndVerify(t, generatorSets(12, 700).Draw(t, "b"), lattice.Options{Delta: g.delta, Eta: g.eta})
		}
	})
}

func TestReduceGramMeetsTheDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, b := goals.Draw(t, "goal"), generatorSets(10, 300).Draw(t, "b")
		reduceAndVerify(t, gramOf(b), lattice.Options{Gram: true, Delta: g.delta, Eta: g.eta})
	})
}

func TestExactMethodAgreesOnTheLattice(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b := generatorSets(6, 100).Draw(t, "b")
		fast, slow := reduceAndVerify(t, b, lattice.Options{}), reduceAndVerify(t, b, lattice.Options{Method: lattice.Exact, Eta: half})
		if same, err := lattice.Same(background, fast.Basis, slow.Basis, 0); !same || err != nil {
			t.Fatalf("Same(%v, %v) = %v, %v", fast.Basis, slow.Basis, same, err)
		}
	})
}

// families holds lattices large enough for segments, threads and long products.
func families() map[string]*intmat.Matrix {
	s := gen.New(1)
	hidden, _ := s.HiddenNumber(30, 12, s.Prime(160))
	all := map[string]*intmat.Matrix{
		"Coppersmith":   s.Coppersmith(256, 55, 5),
		"hidden number": hidden,
		"simultaneous":  s.Simultaneous(12, 900, 30),
	}
	if !testing.Short() {
		all["knapsack"], all["long knapsack"] = s.Knapsack(66, 500), s.Knapsack(8, 20000)
		all["q-ary"], all["dual q-ary"] = s.QAry(100, 50, big.NewInt(257)), s.DualQAry(52, 20, s.Prime(60))
		all["NTRU"] = s.NTRU(28, s.Modulus(24))
		all["very tall"] = s.Uniform(90, 40).Transpose()
		all["very tall"] = mul(all["very tall"], stack(intmat.Identity(3), intmat.New(87, 3)))
	}
	return all
}

func TestFamiliesAreReducedAlikeOnAnyThreads(t *testing.T) {
	for name, b := range families() {
		t.Run(name, func(t *testing.T) {
			stages := map[string]bool{}
			shared := reduceAndVerify(t, b, lattice.Options{Progress: func(p lattice.Progress) { stages[p.Stage] = true }})
			if !stages["reducing"] || stages["reducing exactly"] && shared.Rank > 2 {
				t.Errorf("the stages were %v: floats should suffice", stages)
			}
			if again, err := lattice.Reduce(background, shared.Basis, nil); err != nil || !stages["refining"] && !again.Basis.Equal(shared.Basis) {
				t.Errorf("a second reduction changes the basis (error %v)", err)
			}
			alone, err := lattice.Reduce(background, b, &lattice.Options{Threads: 1})
			if err != nil || !alone.Basis.Equal(shared.Basis) || alone.Transform != nil {
				t.Errorf("one thread and no transform give another result (error %v)", err)
			}
		})
	}
}

func TestRankTwoIsGaussReduced(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, bits := range []int{3, 3, 3, 40, 300, 30000} {
		b := intmat.New(2, 2)
		b.At(0, 0).Set(pow2(bits))
		b.At(1, 0).Set(randomInt(rng, bits))
		b.At(1, 1).SetInt64(1)
		for _, gram := range []bool{false, true} {
			if gram {
				b = gramOf(b)
			}
			g := reduceAndVerify(t, b, lattice.Options{Gram: gram, Delta: big.NewRat(3, 10), Eta: half}).Basis
			if !gram {
				g = gramOf(g)
			}
			if g.At(0, 0).Cmp(g.At(1, 1)) > 0 {
				t.Errorf("%d bits: the first vector is the longer", bits)
			}
		}
	}
}

func TestRootHermiteGoal(t *testing.T) {
	b := gen.New(2).QAry(60, 30, pow2(40))
	for rhf, reachable := range map[float64]bool{1.2: true, 1.03: true, 1.001: false} {
		r := reduceAndVerify(t, b, lattice.Options{RHF: rhf})
		p, err := lattice.ProfileOf(background, r.Basis, nil)
		if err != nil {
			t.Fatal(err)
		}
		if met := p.Drop() <= 2*math.Log2(rhf)*60; r.Certified || met != reachable || r.GoalMet != reachable {
			t.Errorf("RHF %g: drop %g, certified %v, goal met %v", rhf, p.Drop(), r.Certified, r.GoalMet)
		}
	}
	if r := reduceAndVerify(t, matrix(row(6, 0), row(10, 0), row(15, 1), row(0, 7)), lattice.Options{RHF: 1.001}); r.Rank != 2 {
		t.Errorf("rank %d, want 2", r.Rank)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	identity := intmat.Identity(2)
	tooLarge := intmat.Identity(2)
	tooLarge.At(1, 0).Set(pow2(1 << 26))
	for name, c := range map[string]struct {
		b    *intmat.Matrix
		opts lattice.Options
		want error
		row  int // of the entry at fault, or -1
	}{
		"δ = 1":         {identity, lattice.Options{Delta: big.NewRat(1, 1)}, lattice.ErrParameter, -1},
		"δ = 1/4":       {identity, lattice.Options{Delta: big.NewRat(1, 4)}, lattice.ErrParameter, -1},
		"η < 1/2":       {identity, lattice.Options{Eta: big.NewRat(49, 100)}, lattice.ErrParameter, -1},
		"η = √δ":        {identity, lattice.Options{Delta: big.NewRat(81, 100), Eta: big.NewRat(9, 10)}, lattice.ErrParameter, -1},
		"RHF = 1":       {identity, lattice.Options{RHF: 1}, lattice.ErrParameter, -1},
		"RHF = NaN":     {identity, lattice.Options{RHF: math.NaN()}, lattice.ErrParameter, -1},
		"method":        {identity, lattice.Options{Method: 7}, lattice.ErrParameter, -1},
		"too large":     {tooLarge, lattice.Options{}, lattice.ErrTooLarge, 1},
		"not square":    {intmat.New(2, 3), lattice.Options{Gram: true}, lattice.ErrNotSquare, -1},
		"not symmetric": {matrix(row(2, 1), row(0, 2)), lattice.Options{Gram: true}, lattice.ErrNotSymmetric, 1},
		"negative":      {matrix(row(-2, 1), row(1, -2)), lattice.Options{Gram: true}, lattice.ErrIndefinite, 0},
		"indefinite":    {matrix(row(2, 5), row(5, 3)), lattice.Options{Gram: true}, lattice.ErrIndefinite, 1},
		"zero pivot":    {matrix(row(0, 1), row(1, 5)), lattice.Options{Gram: true}, lattice.ErrIndefinite, 1},
	} {
		_, err := lattice.Reduce(background, c.b, &c.opts)
		var at *lattice.EntryError
		if !errors.Is(err, c.want) || errors.As(err, &at) != (c.row >= 0) || at != nil && at.Row != c.row {
			t.Errorf("%s: error %v at %v, want %v in row %d", name, err, at, c.want, c.row)
		}
	}
}

// Taking 1 from the diagonal makes a singular Gram matrix indefinite by a margin
// that no float can see.
func TestBarelyIndefiniteGramIsRefused(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b := generatorSets(7, 200).Draw(t, "b")
		if b.Rows() == 0 {
			return
		}
		ones := intmat.New(1, b.Rows())
		for _, x := range ones.Row(0) {
			x.SetInt64(1)
		}
		g := gramOf(stack(b, mul(ones, b)))
		last := g.At(b.Rows(), b.Rows())
		last.Sub(last, big.NewInt(1))
		_, reduceErr := lattice.Reduce(background, g, &lattice.Options{Gram: true})
		_, checkErr := lattice.Check(background, g, &lattice.CheckOptions{Gram: true})
		_, profileErr := lattice.ProfileOf(background, g, &lattice.ProfileOptions{Gram: true})
		_, _, exactErr := lattice.GramSchmidt(background, g, &lattice.ProfileOptions{Gram: true})
		for _, err := range []error{reduceErr, checkErr, profileErr, exactErr} {
			if !errors.Is(err, lattice.ErrIndefinite) {
				t.Fatalf("%v: error %v", g, err)
			}
		}
	})
}

func TestCancellationStopsEveryMethod(t *testing.T) {
	b := gen.New(3).Knapsack(100, 20000)
	for _, method := range []lattice.Method{lattice.Auto, lattice.Exact} {
		ctx, cancel := context.WithCancel(background)
		_, err := lattice.Reduce(ctx, b, &lattice.Options{Method: method, Progress: func(lattice.Progress) { cancel() }})
		if !errors.Is(err, context.Canceled) {
			t.Errorf("method %d: error %v", method, err)
		}
		cancel()
	}
}
