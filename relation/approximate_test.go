package relation

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
)

func approximate(t *testing.T, xs []Number, epsilon *big.Rat) *Approximation {
	t.Helper()
	r, err := Approximate(t.Context(), xs, epsilon, nil)
	if err != nil {
		t.Fatal(err)
	}
	for i, p := range r.P {
		x, _ := xs[i].checked(nil)
		for _, end := range []*big.Int{new(big.Int).Sub(x.Re, x.Radius), new(big.Int).Add(x.Re, x.Radius)} {
			miss := new(big.Rat).SetFrac(end.Mul(end, r.Q), x.Denominator)
			if miss.Sub(miss, new(big.Rat).SetInt(p)); miss.Abs(miss).Cmp(epsilon) > 0 || r.Q.Sign() <= 0 {
				t.Errorf("%v/%v misses by %v", p, r.Q, miss)
			}
		}
	}
	return r
}

func TestKnownApproximations(t *testing.T) {
	for _, c := range []struct {
		xs      []Number
		epsilon int64
		want    string
	}{
		{numbers("1.414213562373", "1.732050807569"), 100, "4109 [5811 7117]"},
		{numbers("3.141592653590"), 100, "113 [355]"},
		{numbers("-3.1416"), 100, "7 [-22]"},
		{numbers("3.14"), 100, "<nil> []"},
		{numbers("3.1"), 100, "<nil> []"},
		{numbers("0.3333333333"), 1e9, "3 [1]"},
		{numbers("1/3", "0", "-5/7"), 1e18, "21 [7 0 -15]"},
		{numbers("2.6", "-7/2"), 2, "1 [3 -3]"},
	} {
		r := approximate(t, c.xs, big.NewRat(1, c.epsilon))
		if got := fmt.Sprint(r.Q, r.P); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
	for _, x := range []Number{{Im: one}, modulo("1", 7, 3)} {
		if _, err := Approximate(t.Context(), []Number{x}, big.NewRat(1, 2), nil); !errors.Is(err, ErrNumber) {
			t.Errorf("%+v: got %v", x, err)
		}
	}
}

func TestApproximationsKeepTheirPromises(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	for i := range rounds(200) {
		n, fine := 1+rng.IntN(12), 3+rng.Int64N(1<<rng.IntN(30))
		epsilon, xs := big.NewRat(1, fine), make([]Number, n)
		for k := range xs {
			xs[k] = randomDecimal(rng, 0)
		}
		decimals := approximate(t, xs, epsilon).Decimals
		for k := range xs {
			if xs[k] = randomDecimal(rng, decimals); i%2 == 0 {
				xs[k].Radius = nil
			}
		}
		r := approximate(t, xs, epsilon)
		if bound := shifted(power(fine, n), (n*(n+1)+3)/4); len(r.P) != n || i%2 == 0 && r.Q.Cmp(bound) > 0 {
			t.Errorf("%d numbers within %v from %d decimals: got %+v", n, epsilon, decimals, r)
		}
	}
}
