package cli

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/intmat"
)

const (
	maxGenBytes  = 1 << 31 // of a generated matrix in memory
	maxGenSize   = 1 << 26 // of any parameter: no command takes an entry of more bits
	maxPrimeBits = 1 << 14 // finding a prime of this length takes many minutes
)

// family is a kind of lattice that gen makes.
type family struct {
	name, about string
	params      []param
	gram        bool // it is given by a Gram matrix
	modular     bool // its last parameter is the length of a modulus, which --modulus replaces

	// shape returns the rank and an estimate of the bits in all entries.
	shape func(a []float64) (rank, bits float64)
	build func(s *gen.Source, a []int, q *big.Int) *intmat.Matrix
}

type param struct {
	name     string
	min, max int // max is 0 if only memory bounds it
}

func families() []family {
	n, bits, modulusBits := param{"N", 1, 0}, param{"BITS", 1, 0}, param{"BITS", 2, 0}
	classical := func(name, about string, n param, build func(int) *intmat.Matrix) family {
		return family{name: name, about: about, params: []param{n}, gram: true,
			shape: func(a []float64) (float64, float64) { return a[0], 0 },
			build: func(_ *gen.Source, a []int, _ *big.Int) *intmat.Matrix { return build(a[0]) }}
	}
	sporadic := func(name, about string, build func() *intmat.Matrix) family {
		return family{name: name, about: about, gram: true,
			shape: func([]float64) (float64, float64) { return 24, 0 },
			build: func(*gen.Source, []int, *big.Int) *intmat.Matrix { return build() }}
	}
	qAry := func(name, about string, build func(*gen.Source, int, int, *big.Int) *intmat.Matrix) family {
		return family{name: name, about: about, params: []param{n, {"K", 0, 0}, modulusBits}, modular: true,
			shape: func(a []float64) (float64, float64) { return a[0], a[0] * (a[1] + 1) * a[2] },
			build: func(s *gen.Source, a []int, q *big.Int) *intmat.Matrix { return build(s, a[0], a[1], q) }}
	}
	return []family{
		{name: "knapsack", about: "[a | I], with N weights a of BITS bits", params: []param{n, bits},
			shape: func(a []float64) (float64, float64) { return a[0], a[0] * a[1] },
			build: func(s *gen.Source, a []int, _ *big.Int) *intmat.Matrix { return s.Knapsack(a[0], a[1]) }},
		{name: "uniform", about: "N×N, with entries of BITS bits", params: []param{n, bits},
			shape: func(a []float64) (float64, float64) { return a[0], a[0] * a[0] * a[1] },
			build: func(s *gen.Source, a []int, _ *big.Int) *intmat.Matrix { return s.Uniform(a[0], a[1]) }},
		qAry("qary", "[I H; 0 qI] of rank N and volume q^K", (*gen.Source).QAry),
		qAry("dual-qary", "q times the dual of that lattice", (*gen.Source).DualQAry),
		{name: "ntru", about: "[I H; 0 qI] of rank 2N, with H circulant", params: []param{n, modulusBits}, modular: true,
			shape: func(a []float64) (float64, float64) { return 2 * a[0], a[0] * a[0] * a[1] },
			build: func(s *gen.Source, a []int, q *big.Int) *intmat.Matrix { return s.NTRU(a[0], q) }},
		{name: "hnp", about: "hidden number: N samples, KNOWN top bits of each", params: []param{n, {"KNOWN", 1, 0}, modulusBits}, modular: true,
			shape: func(a []float64) (float64, float64) { return a[0] + 2, 3 * a[0] * (a[1] + a[2]) },
			build: func(s *gen.Source, a []int, q *big.Int) *intmat.Matrix {
				basis, _ := s.HiddenNumber(a[0], a[1], q)
				return basis
			}},
		{name: "simdioph", about: "simultaneous approximation of N numbers", params: []param{n, bits, {"WEIGHT", 0, 0}},
			shape: func(a []float64) (float64, float64) { return a[0] + 1, 2*a[0]*a[1] + a[2] },
			build: func(s *gen.Source, a []int, _ *big.Int) *intmat.Matrix { return s.Simultaneous(a[0], a[1], a[2]) }},
		{name: "coppersmith", about: "rank 2M, for a root of ROOT bits", params: []param{modulusBits, {"ROOT", 0, 0}, {"M", 1, 0}},
			shape: func(a []float64) (float64, float64) { return 2 * a[2], 2 * a[2] * a[2] * a[2] * (a[0] + a[1]) },
			build: func(s *gen.Source, a []int, _ *big.Int) *intmat.Matrix { return s.Coppersmith(a[0], a[1], a[2]) }},
		classical("A", "the root lattice A_N", n, gen.A),
		classical("D", "the root lattice D_N", param{"N", 2, 0}, gen.D),
		classical("E", "the root lattice E_6, E_7 or E_8", param{"N", 6, 8}, gen.E),
		sporadic("bw16", "the Barnes–Wall lattice of rank 16", gen.BarnesWall16),
		sporadic("leech", "the Leech lattice", gen.Leech),
	}
}

func (f *family) usage() string {
	words := []string{f.name}
	for _, p := range f.params {
		words = append(words, p.name)
	}
	return strings.Join(words, " ")
}

// generator holds the flags of gen.
type generator struct {
	columns, gram, prime bool
	modulus              *big.Int
}

func genCommand() *command {
	var g generator
	var help strings.Builder
	help.WriteString("Print a test lattice. The same --seed gives the same lattice.\n\n")
	for _, f := range families() {
		fmt.Fprintf(&help, "  %-25s %s\n", f.usage(), f.about)
	}
	help.WriteString("\nThe modulus q is random, of BITS bits. The last five are Gram matrices.")
	return &command{
		use:     "gen FAMILY [SIZE...]",
		short:   "Generate a test lattice",
		long:    help.String(),
		example: "  rooster gen knapsack 60 600 --seed 7\n  rooster gen qary 128 64 --modulus 631\n  rooster gen E 8",
		maxArgs: 4,
		flags: func(flags *pflag.FlagSet) {
			flags.BoolVar(&g.columns, "columns", false, "print the vectors as columns")
			flags.BoolVar(&g.gram, "gram", false, "print the Gram matrix")
			flags.BoolVar(&g.prime, "prime", false, "make the random modulus prime")
			parsedVar(flags, &g.modulus, "modulus", "", "use the modulus `Q`, and leave out BITS", parseModulus)
		},
		solve: g.solve,
	}
}

func parseModulus(text string) (*big.Int, error) {
	q, ok := new(big.Int).SetString(text, 10)
	if !ok || q.Cmp(big.NewInt(2)) < 0 {
		return nil, errors.New("expected a whole number, 2 or more")
	}
	return q, nil
}

func (g *generator) solve(j *job) (*answer, error) {
	args := j.args
	if len(args) == 1 && len(args[0]) > 1 && strings.Trim(args[0][1:], "0123456789") == "" {
		args = []string{args[0][:1], args[0][1:]} // E8 is E 8
	}
	f, err := findFamily(args)
	if err != nil {
		return nil, err
	}
	sizes, err := g.sizes(f, args[1:])
	if err != nil {
		return nil, err
	}
	j.progress("generating", -1)
	source, q := gen.New(j.seed), g.modulus
	if f.modular && g.prime {
		q = source.Prime(sizes[len(sizes)-1])
	} else if f.modular && q == nil {
		q = source.Modulus(sizes[len(sizes)-1])
	}
	m := f.build(source, sizes, q)
	if f.gram && !g.gram && !j.json {
		j.notef("this is a Gram matrix: pass --gram to the command that reads it")
	} else if g.gram && !f.gram {
		if m, err = intmat.Mul(j.ctx, m, m.Transpose()); err != nil {
			return nil, err
		}
	}
	return &answer{
		text: func(p *printer) { p.matrix(m, g.columns) },
		json: func(o *object) { o.matrix(matrixKey(f.gram || g.gram), m, g.columns) },
	}, nil
}

func matrixKey(gram bool) string {
	if gram {
		return "gram"
	}
	return "basis"
}

// findFamily returns the family that the first argument names. Case and hyphens
// do not matter.
func findFamily(args []string) (*family, error) {
	all := families()
	fold := func(name string) string { return strings.ToLower(strings.ReplaceAll(name, "-", "")) }
	var names []string
	for i, f := range all {
		if len(args) > 0 && fold(args[0]) == fold(f.name) {
			return &all[i], nil
		}
		names = append(names, f.name)
	}
	if len(args) == 0 {
		return nil, fmt.Errorf("name a family: %s", strings.Join(names, ", "))
	}
	return nil, fmt.Errorf("unknown family %q: choose from %s", args[0], strings.Join(names, ", "))
}

// sizes reads and checks the parameters of f.
func (g *generator) sizes(f *family, args []string) ([]int, error) {
	switch {
	case !f.modular && (g.prime || g.modulus != nil):
		return nil, fmt.Errorf("%s has no modulus for --prime or --modulus to set", f.name)
	case g.prime && g.modulus != nil:
		return nil, errors.New("--prime and --modulus both choose the modulus: pass one")
	case g.modulus != nil && len(args) == len(f.params):
		return nil, errors.New("--modulus takes the place of BITS: pass one")
	case g.modulus != nil:
		args = append(slices.Clone(args), strconv.Itoa(g.modulus.BitLen()))
	}
	if len(args) != len(f.params) {
		return nil, fmt.Errorf("usage: rooster gen %s", f.usage())
	}
	sizes, estimates := make([]int, len(args)), make([]float64, len(args))
	for i, p := range f.params {
		size, err := strconv.Atoi(args[i])
		if p.name == "K" {
			p.max = sizes[0]
		}
		if p.max > 0 && (err != nil || size < p.min || size > p.max) {
			return nil, fmt.Errorf("%s must be a whole number from %d to %d, not %q", p.name, p.min, p.max, args[i])
		} else if err != nil && !errors.Is(err, strconv.ErrRange) || size < p.min {
			return nil, fmt.Errorf("%s must be a whole number, %d or more, not %q", p.name, p.min, args[i])
		}
		if size > maxGenSize {
			return nil, fmt.Errorf("%w: %s may be at most %d", errLimit, p.name, maxGenSize)
		}
		sizes[i], estimates[i] = size, float64(size)
	}
	if g.prime && sizes[len(sizes)-1] > maxPrimeBits {
		return nil, fmt.Errorf("%w: --prime finds primes of at most %d bits; give a longer one with --modulus", errLimit, maxPrimeBits)
	}
	rank, bits := f.shape(estimates)
	if g.gram {
		bits *= 2 * rank
	}
	const entryBytes = 32 // a big.Int without its digits
	if entryBytes*rank*rank+bits/8 > maxGenBytes {
		return nil, fmt.Errorf("%w: this matrix would take more than %d GiB", errLimit, maxGenBytes>>30)
	}
	return sizes, nil
}
