package main

import (
	"context"
	"fmt"
	"math/big"
	"os"
	"slices"
	"strings"

	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/internal/zx"
)

// fieldCase is an expression in a tower whose generators are a, b, c, ….
type fieldCase struct {
	where       []string
	left, right string // right is for identities
}

type fieldFamily struct {
	name string
	draw func(s *gen.Source) fieldCase
}

func algebraicSuites() []suite {
	var identities, values []workload
	for _, family := range identityFamilies() {
		identities = append(identities, identityCase(family, "signatures"), identityCase(family, "exact", "--prove"))
	}
	for _, family := range valueFamilies() {
		for _, method := range []string{"auto", "small-root", "lll", "exact"} {
			values = append(values, simplifyCase(family, method))
		}
	}
	return []suite{{
		name: "identities", title: "Identities in number fields",
		note: "Each identity is checked by signatures, and by exact arithmetic with --prove. PARI computes exactly, with Mod. " +
			"The number in a name is the degree of the field; u and v are random elements. " +
			"powers is (u+v)^n·(u−v)^n = (u²−v²)^n, and binomial is the expansion of (u+1)^1000.",
		cases: identities,
	}, {
		name: "simplify", title: "Simplifying in number fields",
		note: "Each expression is simplified by each method. PARI computes exactly, with Mod. " +
			"The number in a name is the degree of the field. cancel is (u·v)^n/(u^(n−1)·v^(n+1)), whose result is short; " +
			"power is u^n and quotient is u/v, whose results are as long as any value on the way.",
		cases: values,
	}}
}

// smallPolynomial has n coefficients of one digit, and the leading one is 1.
func smallPolynomial(s *gen.Source, n int) zx.Poly {
	f := zx.New(n)
	for _, c := range f {
		c.Sub(s.Below(big.NewInt(19)), big.NewInt(9))
	}
	f[n-1].SetInt64(1)
	return f
}

func inA(f zx.Poly) string { return "(" + string(zx.Plain("a").Append(nil, f)) + ")" }

// randomField returns a dense polynomial of degree d, irreducible by Eisenstein's
// criterion at 2, and two elements of its field.
func randomField(s *gen.Source, d int) (where []string, u, v string) {
	f := zx.Scale(nil, smallPolynomial(s, d+1), big.NewInt(2))
	f[0], f[d] = big.NewInt(2), big.NewInt(1)
	return []string{inA(f)}, inA(smallPolynomial(s, d)), inA(smallPolynomial(s, d))
}

// randomTower is like randomField, for a tower of degree 3·2·2.
func randomTower(s *gen.Source, _ int) (where []string, u, v string) {
	element := func() string {
		part := func() string { return inA(smallPolynomial(s, 3)) }
		return fmt.Sprintf("(%s+%s*b+%s*c+%s*b*c)", part(), part(), part(), part())
	}
	return []string{"a^3-a-1", "b^2-a-4", "c^2-b*c-5"}, element(), element()
}

type fieldSource = func(s *gen.Source, d int) (where []string, u, v string)

// templated fills in U and V.
func templated(name string, source fieldSource, d int, left, right string) fieldFamily {
	return fieldFamily{fmt.Sprint(name, "-", d), func(s *gen.Source) fieldCase {
		where, u, v := source(s, d)
		fill := strings.NewReplacer("U", u, "V", v).Replace
		return fieldCase{where, fill(left), fill(right)}
	}}
}

func identityFamilies() []fieldFamily {
	const n = 1000
	terms := make([]string, n+1)
	for k := range terms {
		terms[k] = fmt.Sprintf("%v*U^%d", new(big.Int).Binomial(n, int64(k)), k)
	}
	return []fieldFamily{
		templated("powers", randomField, 20, "(U+V)^30000*(U-V)^30000", "(U^2-V^2)^30000"),
		templated("powers-tower", randomTower, 12, "(U+V)^30000*(U-V)^30000", "(U^2-V^2)^30000"),
		templated("binomial", randomField, 10, fmt.Sprintf("(U+1)^%d", n), strings.Join(terms, "+")),
	}
}

func valueFamilies() []fieldFamily {
	const cancel = "(U*V)^3000/(U^2999*V^3001)"
	return []fieldFamily{
		templated("cancel", randomField, 8, cancel, ""),
		templated("cancel-tower", randomTower, 12, cancel, ""),
		templated("power", randomField, 4, "U^20000", ""),
		templated("quotient", randomField, 30, "U/V", ""),
	}
}

func (c fieldCase) flags() (args []string) {
	for _, polynomial := range c.where {
		args = append(args, "--where", polynomial)
	}
	return args
}

// gpField defines the generators, each in a variable of higher priority than the last.
func (c fieldCase) gpField() (script string) {
	for i, polynomial := range c.where {
		script += fmt.Sprintf("%[1]c = varhigher(\"%[1]c\"); %[1]c = Mod(%[1]c, %[2]s);\n", 'a'+i, polynomial)
	}
	return script
}

func identityCase(family fieldFamily, way string, flags ...string) workload {
	return workload{family.name + "-" + way, func(w *workspace) (*job, error) {
		c := family.draw(w.source)
		args := slices.Concat([]string{"equal", w.write(".left", c.left), w.write(".right", c.right)}, c.flags(), flags)
		peer := w.gp(".gp", fmt.Sprintf("%sprint(%s == %s)", c.gpField(), c.left, c.right))
		return &job{
			rooster: roosterOn(args...),
			peers:   []entrant{{peer: pari, command: peer}},
			check: func(_ context.Context, output string) (string, error) {
				text, err := os.ReadFile(output)
				if err == nil && string(text) != "equal\n" {
					err = &wrongError{"the identity is denied"}
				}
				return "a known identity", err
			},
		}, nil
	}}
}

func simplifyCase(family fieldFamily, method string) workload {
	return workload{family.name + "-" + method, func(w *workspace) (*job, error) {
		c := family.draw(w.source)
		return &job{
			rooster: roosterOn(append([]string{"simplify", w.write(".txt", c.left), "--method", method}, c.flags()...)...),
			peers:   []entrant{{peer: pari, command: w.gp(".gp", fmt.Sprintf("%sprint(liftall(%s))", c.gpField(), c.left))}},
			check: func(ctx context.Context, output string) (string, error) {
				verdict, _, err := w.consult(ctx, w.gp(".check.gp", fmt.Sprintf("%sprint(%s == read(%q))", c.gpField(), c.left, output)))
				if err == nil && strings.TrimSpace(string(verdict)) != "1" {
					err = &wrongError{"the value differs from PARI's"}
				}
				return pari, err
			},
		}, nil
	}}
}
