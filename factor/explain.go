package factor

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/rooster-math/rooster/internal/hensel"
	"github.com/rooster-math/rooster/internal/zx"
)

// say explains one step.
func (j *job) say(format string, args ...any) {
	if j.Explain != nil {
		j.Explain(fmt.Sprintf(format, args...))
	}
}

// shown is a polynomial that is written out only if a line needs it.
type shown struct {
	f        zx.Poly
	variable string
}

func (j *job) show(f zx.Poly) shown { return shown{f, cmp.Or(j.Variable, "x")} }

func (s shown) String() string {
	const readableBits = 4000 // about a screenful
	if s.f.Terms()*(s.f.Bits()+20) > readableBits {
		return fmt.Sprintf("<degree %d, coefficients of up to %d bits>", s.f.Degree(), s.f.Bits())
	}
	return string(zx.Plain(s.variable).Append(nil, s.f))
}

// found explains why f is irreducible and returns it as a list of factors.
func (j *job) found(f zx.Poly, reason string) []zx.Poly {
	if j.Explain != nil {
		j.say("irreducible factor %v: %s", j.show(f), reason)
	}
	return []zx.Poly{f}
}

// sayFactors lists the modular factors, numbered from 1.
func (j *job) sayFactors(heading string, tree *hensel.Tree) {
	if j.Explain == nil {
		return
	}
	if k := tree.Exponent(); k == 1 {
		j.say("%s mod %v:", heading, tree.Prime())
	} else {
		j.say("%s mod %v^%d:", heading, tree.Prime(), k)
	}
	for i, g := range tree.Factors() {
		j.say("  f%d = %v", i+1, j.show(tree.Ring().Big(g)))
	}
}

// product names a product of modular factors, as in f1*f3.
type product []int

func (p product) String() string {
	names := make([]string, len(p))
	for i, k := range p {
		names[i] = fmt.Sprint("f", k+1)
	}
	return strings.Join(names, "*")
}
