package algebraic

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rooster-math/rooster/internal/zx"
)

// continuedFraction returns a + 1 + 1/(a + 2 + 1/(…)) with the given number of divisions.
func continuedFraction(depth int) *Expr {
	e := Generator("a")
	for k := range depth {
		e = Sum(Generator("a"), Int(big.NewInt(int64(depth-k))), Quo(Int(one), e))
	}
	return e
}

func quintic(tb testing.TB) *Field { return mustField(tb, inA(zx.FromInt64(-1, -1, 0, 0, 0, 1))) }

func TestDeferredDivisionsChangeNoValue(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, f := range []*Field{quintic(t), mustField(t, inA(zx.FromInt64(-5, 1, 0, 2)))} {
		a := newExact(nil, f, maxBits)
		for range 30 {
			long := Int(new(big.Int).Lsh(big.NewInt(rng.Int64()), promptBits))
			parts := []*Expr{continuedFraction(3), Sum(long, Generator("a")), Quo(Generator("a"), long)}
			for range 8 {
				x, y := parts[len(parts)-1], parts[rng.IntN(len(parts))]
				ways := []*Expr{Sum(x, y), Sub(y, x), Product(y, x), Quo(x, y), Quo(y, x), Quo(parts[0], x), Pow(x, big.NewInt(-2))}
				parts = append(parts, ways[rng.IntN(len(ways))])
			}
			p := mustCompile(t, f, parts[len(parts)-1])
			want, wantErr := evaluate(nil, p, a)
			got, err := a.value(p)
			if errors.Is(wantErr, ErrDivisionByZero) && errors.Is(err, ErrDivisionByZero) {
				continue
			}
			if err != nil || wantErr != nil || a.written(got).String() != a.written(want).String() {
				t.Fatalf("%s: the values differ; errors %v and %v", parts[len(parts)-1].brief(), err, wantErr)
			}
		}
	}
}

func TestContinuedFractionLeavesOneDivision(t *testing.T) {
	f := quintic(t)
	a, e := newExact(nil, f, maxBits), continuedFraction(200)
	x, err := evaluate(nil, mustCompile(t, f, e), deferred{a})
	if err != nil {
		t.Fatal(err)
	}
	divisor := x.divisorBits()
	if err := a.settle(x); err != nil {
		t.Fatal(err)
	}
	if _, result := x.num.measure(); divisor == 0 || 3*divisor > result {
		t.Errorf("a last divisor of %d bits for a result of %d", divisor, result)
	}
	if _, err := a.value(mustCompile(t, f, Quo(e, Sub(e, e)))); !errors.Is(err, ErrDivisionByZero) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkContinuedFraction(b *testing.B) {
	f := quintic(b)
	a, p := newExact(nil, f, maxBits), mustCompile(b, f, continuedFraction(900))
	for b.Loop() {
		if _, err := a.value(p); err != nil {
			b.Fatal(err)
		}
	}
}
