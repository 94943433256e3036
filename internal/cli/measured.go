package cli

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/prime"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/relation"
)

// measuredInput holds the flags of the commands that take digits as the precision.
type measuredInput struct {
	exact     bool
	mod       *string  // the text of --mod, or nil
	prime     *big.Int // --mod is prime^precision, once checked
	precision int
}

func (in *measuredInput) declareExact(flags *pflag.FlagSet) {
	flags.BoolVar(&in.exact, "exact", false, "read a decimal as the fraction that it spells")
}

func (in *measuredInput) declare(flags *pflag.FlagSet) {
	in.declareExact(flags)
	parsedVar(flags, &in.mod, "mod", "", "the input is p-adic, known modulo the prime power `P^K`",
		func(text string) (*string, error) { return &text, nil })
}

func oneListALine(j *job) error {
	if j.batch && len(j.args) > 1 {
		return errors.New("--batch takes one input, with a list of numbers on each line")
	}
	return nil
}

// checkModulus splits --mod, if given, into a prime and an exponent.
func (in *measuredInput) checkModulus(j *job) error {
	if in.mod == nil {
		return nil
	}
	writtenPower := regexp.MustCompile(`^\s*(\d+|\([^()]*\))\s*(?:\^|\*\*)\s*(\d{1,9})\s*$`)
	text, exponent := *in.mod, 1
	if m := writtenPower.FindStringSubmatch(text); m != nil {
		text = m[1]
		exponent, _ = strconv.Atoi(m[2]) // nine digits at most
	}
	base, err := parseIntegerExpression(j, text)
	if err != nil {
		return fmt.Errorf("--mod: %w", err)
	}
	return par.Run(j.ctx, j.threads, func(t *par.Team) error {
		p, k := smallPrimePower(t, base)
		if exponent < 1 || p.Sign() <= 0 || !prime.IsProbable(t, p) {
			return errors.New("--mod: expected a power of a prime, written as P^K if the prime is above 65536")
		}
		in.prime, in.precision = p, int(min(int64(k)*int64(exponent), math.MaxInt32))
		return nil
	})
}

// smallPrimePower returns p and k if n = p^k for a prime p < 2^16, and otherwise n and 1.
func smallPrimePower(t *par.Team, n *big.Int) (*big.Int, int) {
	var p, rest big.Int
	for q := uint64(2); q < 1<<16 && p.SetUint64(q).Cmp(n) < 0; q = prime.Next(q) {
		if t.Check(); rest.Mod(n, &p).Sign() == 0 {
			if k := int(math.Ceil(float64(n.BitLen()-1) / math.Log2(float64(q)))); zx.PowInt(t, &p, k).Cmp(n) == 0 {
				return &p, k
			}
			break
		}
	}
	return n, 1
}

func (in *measuredInput) read(j *job) (relation.Number, error) {
	x, err := readNumber(j, 0, format.NumberOptions{Exact: in.exact})
	if err != nil {
		return relation.Number{}, err
	}
	return in.convert(x)
}

func (in *measuredInput) readAll(j *job) ([]relation.Number, error) {
	numbers, err := readNumbers(j, format.NumberOptions{Exact: in.exact})
	if err != nil {
		return nil, err
	}
	xs := make([]relation.Number, len(numbers))
	for i, x := range numbers {
		if xs[i], err = in.convert(x); err != nil {
			return nil, fmt.Errorf("number %d: %w", i+1, err)
		}
	}
	return xs, nil
}

// convert applies --mod.
func (in *measuredInput) convert(x *format.Number) (relation.Number, error) {
	y := relation.Number{Re: x.A, Im: x.B, Denominator: x.Den, Radius: x.Radius, Prime: x.Prime, Precision: x.Precision}
	switch {
	case in.prime == nil:
	case x.B.Sign() != 0 || x.Radius.Sign() != 0:
		return y, errors.New("--mod needs an integer or a fraction")
	case x.Prime == nil:
		y.Prime, y.Precision = in.prime, in.precision
	case x.Prime.Cmp(in.prime) != 0:
		return y, errors.New("the prime of the O term differs from that of --mod")
	default:
		y.Precision = min(x.Precision, in.precision)
	}
	return y, nil
}
