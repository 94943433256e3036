package cli

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/quadratic"
)

// gcdFinder holds the flags and the second element of gcd.
type gcdFinder struct {
	d      string
	exact  bool
	opts   quadratic.Options
	ring   *quadratic.Ring
	second []quadratic.Element // empty if the first input holds both
}

func gcdCommand() *command {
	var c gcdFinder
	return &command{
		use:   "gcd A B --ring D",
		short: "Compute a gcd in a quadratic ring",
		long: `Print the greatest common divisor of A and B in the integers of Q(sqrt(D)), for
a squarefree D from -10^18 to 10^14. Where the ideal (A, B) is not principal
there is none: print that ideal, with exit status 1. Both answers are proved.

Write an element as a+b*w or [a,b], or with sqrt(D) or i. Here w is
(1+sqrt(D))/2 if D is 1 mod 4, and otherwise sqrt(D). One input may hold both
elements. With --batch each line does, or one if B is given.

The gcd a+b*w depends on the ideal alone. For D = -1 and -3 it has a > 0 and
b >= 0. Otherwise the first nonzero one of a and b is positive, and in a real
ring it is a generator of least size.`,
		example: `  rooster gcd 13 5+i --ring -1 --bezout
  rooster gcd "[1242,3132]" "[332,3334]" --ring -19 --method k-ary
  rooster gcd 3 "1+sqrt(-5)" --ring -5
  rooster gcd 2 w --ring 94 --json`,
		maxArgs: 2,
		batch:   true,
		flags: func(flags *pflag.FlagSet) {
			parsedVar(flags, &c.d, "ring", "", "work in the integers of Q(sqrt(`D`))", nonEmpty)
			choiceVar(flags, &c.opts.Method, "method", "use the algorithm", []quadratic.Method{quadratic.Auto, quadratic.KAry, quadratic.Lattice})
			flags.BoolVar(&c.opts.Bezout, "bezout", false, "also print small u and v with u*A + v*B = gcd")
			flags.BoolVar(&c.exact, "exact", false, "take a decimal as the fraction that it spells")
		},
		prepare: c.prepare,
		solve:   c.solve,
	}
}

func (c *gcdFinder) prepare(j *job) error {
	if c.d == "" {
		return errors.New("choose the ring with --ring D, such as --ring -1 for the Gaussian integers")
	}
	d, err := parseIntegerExpression(j, c.d)
	if err == nil {
		c.ring, err = quadratic.NewRing(d)
	}
	if errors.Is(err, quadratic.ErrTooLarge) {
		return fmt.Errorf("--ring: %w: %w", errLimit, err)
	} else if err != nil {
		return fmt.Errorf("--ring: %w", err)
	}
	// A method that does not suit the ring is not the fault of a line of a batch.
	if _, err = c.ring.GCD(j.ctx, quadratic.Element{}, quadratic.Element{}, &c.opts); err != nil || len(j.args) < 2 {
		return err
	}
	if j.args[0] == "-" && j.args[1] == "-" {
		return errors.New("only one input can come from standard input; leave both out to read two elements from it")
	}
	c.second, err = c.read(j, 1, 1)
	return err
}

func (c *gcdFinder) solve(j *job) (*answer, error) {
	xs, err := c.read(j, 0, 2-len(c.second))
	if err != nil {
		return nil, err
	}
	xs = append(xs, c.second...)
	opts := c.opts
	opts.Threads = j.threads
	r, err := c.ring.GCD(j.ctx, xs[0], xs[1], &opts)
	if errors.Is(err, quadratic.ErrInternal) {
		return nil, fmt.Errorf("%w: %w", errInternal, err)
	} else if err != nil {
		return nil, err
	}
	shown := []quadratic.Element{r.GCD}
	if !r.Principal {
		if shown = r.Ideal[:]; !j.json {
			j.notef("there is no gcd: the ideal%s is not principal", ofNorm(r.Norm))
		}
	} else if opts.Bezout {
		shown = append(shown, r.Bezout[:]...)
	}
	return &answer{
		no:   !r.Principal,
		text: func(p *printer) { p.ringElements(c.ring.D().Int64(), shown, !r.Principal) },
		json: func(o *object) {
			if o.bool("principal", r.Principal); !r.Principal {
				o.ringElements("ideal", r.Ideal)
			} else if o.bigInts("gcd", coordinates(r.GCD)); opts.Bezout {
				o.ringElements("bezout", r.Bezout)
			}
			o.bigInt("norm", r.Norm)
			o.string("method", r.Method.String())
		},
	}, nil
}

// ofNorm names a norm that is short enough for a note.
func ofNorm(norm *big.Int) string {
	if !norm.IsInt64() {
		return ""
	}
	return fmt.Sprintf(", of norm %v,", norm)
}
