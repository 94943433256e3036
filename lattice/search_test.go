package lattice_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/internal/testenv"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

var asGram = &lattice.SearchOptions{Gram: true}

func thetaOf(t rapid.TB, gram *intmat.Matrix, bound int64) string {
	shells, err := lattice.CountShortVectors(background, gram, big.NewInt(bound), asGram)
	if err != nil {
		t.Fatal(err)
	}
	var terms []string
	for _, s := range shells {
		terms = append(terms, fmt.Sprintf("%s:%d", s.Norm.RatString(), s.Count))
	}
	return strings.Join(terms, " ")
}

func TestThetaSeriesOfClassicalLattices(t *testing.T) {
	type known struct {
		gram  *intmat.Matrix
		bound int64
		want  string
	}
	cases := []known{
		{gen.A(1), 18, "2:2 8:2 18:2"}, {gen.A(2), 6, "2:6 6:6"}, {gen.D(2), 6, "2:4 4:4"},
		{gen.E(6), 6, "2:72 4:270 6:720"}, {gen.E(7), 6, "2:126 4:756 6:2072"}, {gen.E(8), 6, "2:240 4:2160 6:6720"},
		{gen.BarnesWall16(), 6, "4:4320 6:61440"}, {gen.A(60), 2, "2:3660"}, {gen.E(8), 1, ""},
	}
	for i, c := range [][6]int{
		{12, 6, 24, 12, 6, 24}, {20, 30, 60, 24, 24, 96}, {30, 90, 140, 40, 90, 240},
		{42, 210, 350, 60, 252, 544}, {56, 420, 896, 84, 574, 1288}, {72, 756, 2184, 112, 1136, 3136},
	} {
		const shape = "2:%d 4:%d 6:%d"
		cases = append(cases, known{gen.A(i + 3), 6, fmt.Sprintf(shape, c[0], c[1], c[2])}, known{gen.D(i + 3), 6, fmt.Sprintf(shape, c[3], c[4], c[5])})
	}
	if !testing.Short() {
		cases = append(cases, known{gen.Leech(), 4, "4:196560"})
	}
	for _, c := range cases {
		if got := thetaOf(t, c.gram, c.bound); got != c.want {
			t.Errorf("rank %d: got %s, want %s", c.gram.Rows(), got, c.want)
		}
	}
}

// Scaled like this, floats cannot tell the vectors on the bound from those beyond it.
func TestVectorsOnAHugeBoundAreDecidedExactly(t *testing.T) {
	g, scale := gen.E(8), new(big.Int).Exp(big.NewInt(3), big.NewInt(900), nil)
	for i := range 8 {
		for _, x := range g.Row(i) {
			x.Mul(x, scale)
		}
	}
	for short, want := range []int{2, 1} {
		bound := new(big.Int).Lsh(scale, 2)
		shells, err := lattice.CountShortVectors(background, g, bound.Sub(bound, big.NewInt(int64(short))), asGram)
		if err != nil || len(shells) != want || shells[want-1].Count != []uint64{240, 2160}[want-1] {
			t.Errorf("%d below the bound: %d shells, %v", short, len(shells), err)
		}
	}
}

func TestSearchesAgreeWithABox(t *testing.T) {
	// With its diagonal this dominant, no vector within the bound leaves the box.
	const box, bound = 4, 90
	rapid.Check(t, func(t *rapid.T) {
		var e [3][3]int64
		for i := range 9 {
			e[i/3][i%3] = rapid.Int64Range(-1, 1).Draw(t, "entry")
		}
		e[0][0], e[1][1], e[2][2] = 4, 5, 4
		var want []lattice.CloseVector
		const side = 2*box + 1
		for k := range int64(side * side * side) {
			x, norm := [3]int64{k%side - box, k/side%side - box, k/side/side - box}, int64(0)
			for j := range 3 {
				v := x[0]*e[0][j] + x[1]*e[1][j] + x[2]*e[2][j]
				norm += v * v
			}
			if 0 < norm && norm <= bound {
				want = append(want, lattice.CloseVector{Distance: big.NewRat(norm, 1)})
			}
		}
		got, err := lattice.CountShortVectors(background, matrix(e[0][:], e[1][:], e[2][:]), big.NewInt(bound), nil)
		if err != nil || fmt.Sprint(got) != fmt.Sprint(shellsOf(want, 1)) {
			t.Fatalf("got %v (%v), want %v", got, err, shellsOf(want, 1))
		}
	})
}

func TestShortVectorsAgreeWithExactEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b := searchLattices().Draw(t, "b")
		v, err := lattice.ShortestVector(background, b, nil)
		if errors.Is(err, lattice.ErrNoVector) && b.Equal(intmat.New(b.Rows(), b.Cols())) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		want := halfBall(t, b, v.Norm)
		if shells := shellsOf(want, 1); len(shells) != 1 || shells[0].Norm.Num().Cmp(v.Norm) != 0 || fmt.Sprint(want[0].Entries) != fmt.Sprint(v.Entries) {
			t.Fatalf("got %v, but these are as short:\n%s", v, describe(want))
		}
		if w, err := lattice.ShortestVector(background, gramOf(b), asGram); err != nil || dot(ratsOf(times(w.Entries, b)), ratsOf(times(w.Coordinates, b))).Num().Cmp(v.Norm) != 0 {
			t.Fatalf("the Gram matrix gives %v, %v", w, err)
		}
		bound := new(big.Int).Mul(v.Norm, big.NewInt(rapid.Int64Range(1, 4).Draw(t, "factor")))
		bound.Sub(bound, big.NewInt(rapid.Int64Range(0, 1).Draw(t, "short")))
		var got []lattice.CloseVector
		for v, err := range lattice.ShortVectors(background, b, bound, nil) {
			if err != nil || fmt.Sprint(times(v.Coordinates, b)) != fmt.Sprint(v.Entries) {
				t.Fatalf("%v, %v", v, err)
			}
			got = append(got, lattice.CloseVector{Entries: v.Entries, Distance: new(big.Rat).SetInt(v.Norm)})
		}
		want = halfBall(t, b, bound)
		if slices.SortFunc(got, byEntries); describe(got) != describe(want) {
			t.Fatalf("got\n%swant\n%s", describe(got), describe(want))
		}
		if shells, err := lattice.CountShortVectors(background, b, bound, nil); err != nil || fmt.Sprint(shells) != fmt.Sprint(shellsOf(want, 2)) {
			t.Fatalf("counted %v, %v", shells, err)
		}
	})
}

func TestCloseVectorsAgreeWithExactEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b := searchLattices().Draw(t, "b")
		target, coordinates := rats(make([]int64, b.Cols())...), []*big.Rat{}
		for i := range b.Rows() {
			q := big.NewRat(rapid.Int64Range(-50, 50).Draw(t, "top"), rapid.Int64Range(1, 4).Draw(t, "bottom"))
			target, coordinates = less(target, new(big.Rat).Neg(q), ratsOf(b.Row(i))), append(coordinates, q)
		}
		inSpan := b.Cols() == 0 || rapid.Bool().Draw(t, "in span")
		if !inSpan {
			target[0].Add(target[0], new(big.Rat).SetInt(pow2(rapid.SampledFrom([]int{0, 3, 2000}).Draw(t, "away"))))
		}
		v, err := lattice.ClosestVector(background, b, target, nil)
		if err != nil {
			t.Fatal(err)
		}
		want := ball(t, b, target, v.Distance)
		if len(shellsOf(want, 1)) != 1 || describe(want[:1]) != describe([]lattice.CloseVector{*v}) {
			t.Fatalf("got %v, but these are as close:\n%s", v, describe(want))
		}
		if b.Rows() > 0 && fmt.Sprint(times(v.Coordinates, b)) != fmt.Sprint(v.Entries) {
			t.Fatalf("wrong coordinates in %v", v)
		}
		if w, err := lattice.ClosestVector(background, gramOf(b), coordinates, asGram); err != nil || inSpan && w.Distance.Cmp(v.Distance) != 0 {
			t.Fatalf("the Gram matrix gives %v, %v", w, err)
		}
		w, err := lattice.NearestPlane(background, b, target, nil)
		if err != nil {
			t.Fatal(err)
		}
		off := less(target, big.NewRat(1, 1), ratsOf(w.Entries))
		if dot(off, off).Cmp(w.Distance) != 0 || w.Distance.Cmp(new(big.Rat).Mul(v.Distance, big.NewRat(1<<b.Rows(), 1))) > 0 {
			t.Fatalf("the nearest plane gives %v", w)
		}
		bound := new(big.Rat).Add(v.Distance, big.NewRat(rapid.Int64Range(-1, 12).Draw(t, "beyond"), 5))
		var got []lattice.CloseVector
		for v, err := range lattice.CloseVectors(background, b, target, bound, nil) {
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, *v)
		}
		want = ball(t, b, target, bound)
		if slices.SortFunc(got, byEntries); describe(got) != describe(want) {
			t.Fatalf("got\n%swant\n%s", describe(got), describe(want))
		}
		if shells, err := lattice.CountCloseVectors(background, b, target, bound, nil); err != nil || fmt.Sprint(shells) != fmt.Sprint(shellsOf(want, 1)) {
			t.Fatalf("counted %v, %v", shells, err)
		}
	})
}

func randomLattice(n int) *intmat.Matrix {
	s := gen.New(uint64(n))
	return s.QAry(n, 1, s.Prime(10*n))
}

// These are large enough to be preprocessed and split.
func TestSearchesDoNotDependOnTheThreads(t *testing.T) {
	if testing.Short() {
		t.Skip("takes a second")
	}
	b, large := randomLattice(38), randomLattice(48)
	target := rats(make([]int64, 38)...)
	target[37].SetInt(gen.New(1).Bits(370))
	var outcomes [2]string
	for i := range outcomes {
		opts := &lattice.SearchOptions{Threads: i + 1}
		v, err1 := lattice.ShortestVector(background, b, opts)
		w, err2 := lattice.ClosestVector(background, b, target, opts)
		p, proved, err3 := lattice.ProbablyShortestVector(background, large, 1, opts)
		r, err4 := lattice.BKZ(background, large, 44, &lattice.BlockOptions{Tours: 2, Threads: i + 1})
		if err := errors.Join(err1, err2, err3, err4); err != nil || proved {
			t.Fatal(err, proved)
		}
		outcomes[i] = fmt.Sprint(*v, *w, *p, r.Basis)
		for u, err := range lattice.ShortVectors(background, b, new(big.Int).Add(v.Norm, new(big.Int).Rsh(v.Norm, 2)), opts) {
			outcomes[i] += fmt.Sprint(u, err)
		}
		if i == 1 {
			if q, err := lattice.ShortestVector(background, large, opts); err != nil || fmt.Sprint(*q) != fmt.Sprint(*p) {
				t.Errorf("pruning gives %v, and the proof %v (%v)", p, q, err)
			}
		}
	}
	if outcomes[0] != outcomes[1] {
		t.Error("one thread and two give different results")
	}
}

func TestHopelessSearchesWarnAndStop(t *testing.T) {
	if testing.Short() {
		t.Skip("preprocesses for a second")
	}
	ctx, cancel := context.WithTimeout(background, time.Minute)
	defer cancel()
	opts := &lattice.SearchOptions{Forecast: func(f lattice.Forecast) {
		if f.Seconds > 1e6 {
			cancel()
		}
	}}
	if _, err := lattice.ShortestVector(ctx, randomLattice(90), opts); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSearchesRefuseBadInput(t *testing.T) {
	_, zero := lattice.ShortestVector(background, nil, nil)
	_, indefinite := lattice.ShortestVector(background, matrix(row(2, 5), row(5, 3)), asGram)
	_, asymmetric := lattice.CountShortVectors(background, matrix(row(2, 1), row(0, 2)), big.NewInt(2), asGram)
	_, shape := lattice.ClosestVector(background, matrix(row(2, 1)), rats(1), nil)
	_, wide := lattice.CountShortVectors(background, matrix(row(1)), pow2(200), nil)
	_, block := lattice.BKZ(background, nil, 1, nil)
	for want, got := range map[error]error{
		lattice.ErrNoVector: zero, lattice.ErrIndefinite: indefinite, lattice.ErrNotSymmetric: asymmetric,
		intmat.ErrShape: shape, lattice.ErrTooWide: wide, lattice.ErrParameter: block,
	} {
		if !errors.Is(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

// The files are test lattices of the fplll development team.
func TestSearchesOfRealLattices(t *testing.T) {
	read := func(name string) []byte {
		text, err := os.ReadFile(testenv.Data(t, "lattices/"+name))
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	vector := func(name string) []*big.Rat {
		v, err := format.ParseVector(background, read(name), nil)
		if err != nil {
			t.Fatal(err)
		}
		return v.Vector
	}
	want := vector("example_svp_out")
	if v, err := lattice.ShortestVector(background, parse(t, read("example_svp_in")), nil); err != nil || v.Norm.Cmp(dot(want, want).Num()) != 0 {
		t.Errorf("example_svp_in: %v, %v", v, err)
	}
	if v, err := lattice.ShortestVector(background, parse(t, read("grammatrix_dimension4")), asGram); err != nil || v.Norm.Int64() != 2 {
		t.Errorf("grammatrix_dimension4: %v, %v", v, err)
	}
	for _, suffix := range []string{"", "4"} {
		target := vector("example_cvp_in_target" + suffix)
		off := less(target, big.NewRat(1, 1), vector("example_cvp_out"+suffix))
		if v, err := lattice.ClosestVector(background, parse(t, read("example_cvp_in_lattice"+suffix)), target, nil); err != nil || v.Distance.Cmp(dot(off, off)) != 0 {
			t.Errorf("example_cvp_in_lattice%s: %v, %v", suffix, v, err)
		}
	}
}

func TestPARIAgreesOnMinimaAndCounts(t *testing.T) {
	if testing.Short() {
		t.Skip("runs PARI")
	}
	var script, want strings.Builder
	for n := 4; n <= 32; n += 4 {
		g := gramOf(gen.New(uint64(n)).QAry(n, n/2, big.NewInt(101)))
		v, err := lattice.ShortestVector(background, g, asGram)
		if err != nil {
			t.Fatal(err)
		}
		bound := v.Norm.Int64() * 3 / 2
		shells, err := lattice.CountShortVectors(background, g, big.NewInt(bound), asGram)
		if err != nil {
			t.Fatal(err)
		}
		total := uint64(0)
		for _, s := range shells {
			total += s.Count
		}
		fmt.Fprintln(&want, shells[0].Count, v.Norm, total)
		fmt.Fprintf(&script, "G=[%s]; m=qfminim(G,,0); print(m[1], \" \", m[2], \" \", qfminim(G,%d,0)[1]);\n",
			strings.NewReplacer("] [", ";", " ", ",", "[", "", "]", "").Replace(g.String()), bound)
	}
	if got := string(run(t, script.String(), "gp", "-q", "-f", "-s", "200M")); got != want.String() {
		t.Errorf("PARI says\n%sand Rooster\n%s", got, want.String())
	}
}
