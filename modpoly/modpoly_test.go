package modpoly_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/rooster-math/rooster/modpoly"
)

func field(t *testing.T, p int64) *modpoly.Field {
	t.Helper()
	k, err := modpoly.NewField(t.Context(), big.NewInt(p))
	if err != nil {
		t.Fatal(err)
	}
	return k
}

func random(n int) modpoly.Poly {
	rng := rand.New(rand.NewPCG(1, 2))
	f := make(modpoly.Poly, n+1)
	for i := range f {
		f[i] = big.NewInt(rng.Int64())
	}
	return f
}

func TestKnownFactorisations(t *testing.T) {
	for _, c := range []struct {
		p    int64
		f    modpoly.Poly
		want string
	}{
		{3, poly(1, 0, 0, 0, 1), "1 [{[2 1 1] 1} {[2 2 1] 1}]"},
		{17, poly(1, 0, 0, 0, 1), "1 [{[2 1] 1} {[8 1] 1} {[9 1] 1} {[15 1] 1}]"},
		{3, poly(1, 0, 0, 2, 0, 0, 1), "1 [{[1 1] 6}]"},
		{2, append(append(poly(-1), make(modpoly.Poly, 14)...), big.NewInt(1)),
			"1 [{[1 1] 1} {[1 1 1] 1} {[1 0 0 1 1] 1} {[1 1 0 0 1] 1} {[1 1 1 1 1] 1}]"},
		{7, poly(1, 4), "4 [{[2 1] 1}]"},
		{5, poly(2, 0, 3), "3 [{[1 1] 1} {[4 1] 1}]"},
		{5, poly(4, 0, 1, 5), "1 [{[1 1] 1} {[4 1] 1}]"},
		{5, poly(0, 0, 0, 0, 0, 0, -1), "4 [{[0 1] 6}]"},
		{5, poly(-2, 10), "3 []"},
	} {
		for _, method := range []modpoly.Method{modpoly.Auto, modpoly.CantorZassenhaus, modpoly.Berlekamp} {
			before := fmt.Sprint(c.f)
			result, err := field(t, c.p).Factor(t.Context(), c.f, &modpoly.Options{Method: method})
			if err != nil {
				t.Fatal(err)
			}
			if got := fmt.Sprint(result.Lead, result.Factors); got != c.want || result.Method != max(method, modpoly.CantorZassenhaus) {
				t.Errorf("%v mod %d by %v: %s by %v, want %s", c.f, c.p, method, got, result.Method, c.want)
			}
			if fmt.Sprint(c.f) != before {
				t.Errorf("%s was changed to %v", before, c.f)
			}
		}
	}
}

func TestArithmetic(t *testing.T) {
	k, ctx := field(t, 7), t.Context()
	a, b := poly(-1, 0, 8), poly(2, 2, 7)
	for _, c := range [][2]string{
		{fmt.Sprint(k.Add(ctx, a, b)), "[1 2 1] <nil>"},
		{fmt.Sprint(k.Sub(ctx, a, a)), "[] <nil>"},
		{fmt.Sprint(k.Mul(ctx, a, b)), "[5 5 2 2] <nil>"},
		{fmt.Sprint(k.DivRem(ctx, a, poly(1, 2))), "[5 4] [1] <nil>"},
		{fmt.Sprint(k.DivRem(ctx, a, poly(2))), "[3 0 4] [] <nil>"},
		{fmt.Sprint(k.GCD(ctx, a, b)), "[1 1] <nil>"},
		{fmt.Sprint(k.ExtendedGCD(ctx, nil, b)), "[1 1] [] [4] <nil>"},
		{fmt.Sprint(k.ExtendedGCD(ctx, nil, nil)), "[] [] [] <nil>"},
		{fmt.Sprint(k.PowMod(ctx, poly(0, 1), big.NewInt(7), poly(3, 0, 3))), "[0 6] <nil>"},
		{fmt.Sprint(k.PowMod(ctx, a, big.NewInt(0), poly(3))), "[] <nil>"},
		{fmt.Sprint(k.Squarefree(ctx, poly(0, 0, 3, 3), nil)), "[{[1 1] 1} {[0 1] 2}] <nil>"},
		{fmt.Sprint(k.Roots(ctx, poly(0, 0, 3, 3), nil)), "[0 6] <nil>"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestBadInput(t *testing.T) {
	for _, p := range []*big.Int{nil, big.NewInt(0), big.NewInt(1), big.NewInt(-7), big.NewInt(15), big.NewInt(561), big.NewInt(3215031751)} {
		if _, err := modpoly.NewField(t.Context(), p); !errors.Is(err, modpoly.ErrNotPrime) {
			t.Errorf("modulus %v: %v", p, err)
		}
	}
	k, ctx := field(t, 5), t.Context()
	_, zero := k.Factor(ctx, poly(5, 10), nil)
	_, _, divisor := k.DivRem(ctx, poly(1), nil)
	if !errors.Is(zero, modpoly.ErrZero) || !errors.Is(divisor, modpoly.ErrZero) {
		t.Errorf("zero polynomial: %v, %v", zero, divisor)
	}
	_, method := k.Factor(ctx, poly(1), &modpoly.Options{Method: 9})
	_, exponent := k.PowMod(ctx, poly(1), big.NewInt(-1), poly(0, 1))
	_, unmade := new(modpoly.Field).Mul(ctx, nil, nil)
	for _, err := range []error{method, exponent, unmade} {
		if !errors.Is(err, modpoly.ErrInvalid) {
			t.Errorf("got %v, want ErrInvalid", err)
		}
	}
}

func TestCancellation(t *testing.T) {
	for _, method := range []modpoly.Method{modpoly.CantorZassenhaus, modpoly.Berlekamp} {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		_, err := field(t, 1<<61-1).Factor(ctx, random(20000), &modpoly.Options{Method: method})
		if cancel(); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%v: got %v, want the deadline", method, err)
		}
	}
}

func TestPrimalityTestStops(t *testing.T) {
	p := new(big.Int).Lsh(big.NewInt(1), 756839) // one more than a prime
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := modpoly.NewField(ctx, p.Sub(p, big.NewInt(1))); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want the deadline", err)
	}
}
