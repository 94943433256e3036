package relation

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/rooster-math/rooster/factor"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/relate"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/zpoly"
)

// root is an inexact number α whose minimal polynomial is wanted. Its lattices are
// for β, which is α or 1/α, whichever is not large. No point of its error is zero.
type root interface {
	// refined returns the track's lattice, reduced for the given number of significant
	// bits of β. A polynomial that vanishes at β is in it, with at most 2^stretch times
	// the length of its coefficients.
	refined(tr *track, bits int) (l relate.Lattice, stretch float64)
	// compare tests the irreducible f against all digits.
	compare(f zx.Poly) fit
}

// fit says how near a polynomial f comes to having a root within the error of α.
type fit struct {
	// miss is 0 if it has one, and otherwise the number of last bits that it contradicts.
	miss float64
	// small, if positive, is proved to satisfy 0 < |f| ≤ 2^−small throughout the error.
	// For a p-adic number that is about the polynomial of β, in the p-adic sense.
	small float64
}

var noFit = fit{miss: unbounded}

// facts is what the search needs to know of a root.
type facts struct {
	parts    int     // 2 for a complex number
	matched  float64 // the significant bits of each part
	digit    float64 // the bits in one digit
	vanishes bool    // α is zero as far as is known
	inverted bool    // β = 1/α
	decay    float64 // −log₂|β|, for real and complex numbers
	least    float64 // log₂ of a lower bound on the polynomials of every degree
}

// search runs several tracks by turns, always the one that has cost least.
type search struct {
	Options
	facts
	ctx  context.Context
	team *par.Team
	root root // nil if the digits leave nothing to search

	degree int // for which a bound is wanted
	found  *Polynomial
	misses bestMiss
	wrong  []zx.Poly // irreducible polynomials that were short but do not fit
	// repelled is the bound from a near miss, if it leaves only low degrees to search.
	repelled float64
}

// run searches up to the highest degree. It sets s.found, or returns log₂ of the bound
// that the lattices prove up to s.degree.
func (s *search) run(highest int) (bound float64, err error) {
	full, degree := int(math.Ceil(s.matched)), s.degree
	tracks := s.plan(highest)
	var bounding *track
	if len(tracks) > 0 && tracks[0].degree >= degree {
		if bounding = tracks[0]; bounding.degree > degree {
			bounding = &track{stride: 1, degree: degree, lowest: degree, handicap: sideHandicap}
			tracks = append(tracks, bounding)
		}
	}
	var last relate.Lattice // of the bounding track, at the full degree
	var lastStretch float64
	for len(tracks) > 0 {
		i := cheapest(tracks, full)
		tr := tracks[i]
		if tr.bits == full {
			tr.degree = max(tr.lowest, tr.degree-max(1, tr.degree/sweepShare))
			s.announce(tr, full)
			tr.lattice = tr.lattice.Truncated(tr.degree + 1)
		} else {
			bits := nextPrecision(tr.bits, full, tr.degree+1)
			if s.announce(tr, bits); tr.bits == 0 {
				tr.lattice = relate.Whole(s.team, tr.degree+1)
			}
			l, stretch := s.root.refined(tr, bits)
			tr.lattice, tr.bits = l, bits
			if tr == bounding {
				last, lastStretch = tr.lattice, stretch
			}
		}
		if err := s.examine(tr); err != nil || s.found != nil {
			return 0, err
		}
		if tr.bits == full && tr.degree == tr.lowest {
			tracks = slices.Delete(tracks, i, i+1)
		}
		if s.repelled > 0 && bounding != nil {
			// The digits cannot hold more coefficients of that size.
			top := min(int(float64(s.parts)*s.matched/s.repelled), highest)
			tracks, bounding = []*track{{stride: 1, degree: max(top, 1), lowest: 1}}, nil
		}
	}
	if bounding == nil {
		return s.repelled, nil
	}
	// Reversing a polynomial or dividing it by x keeps its length. So there is one for
	// β with a constant term.
	return last.Log2Least(last.Log2Norms(), 0) - lastStretch, nil
}

func (s *search) announce(tr *track, bits int) {
	s.tell(func() string {
		return fmt.Sprintf("degree %d, %.0f digits", tr.degree*tr.stride, float64(bits)/s.digit)
	})
}

// examine judges the simplest row of the track's lattice, if it is simpler than
// chance would make it. It may be a multiple of the minimal polynomial.
func (s *search) examine(tr *track) error {
	sizes, best, limit := make([]float64, tr.degree+1), -1, float64(s.parts*tr.bits)
	for row := range sizes {
		tr.lattice.Log2Row(sizes, row)
		if terms := trimmed(sizes); len(terms) > 1 {
			if cost := polynomialCost(terms); cost < limit {
				best, limit = row, cost
			}
		}
	}
	if best < 0 {
		return nil
	}
	g := zx.Trim(tr.lattice.Row(best))
	if g = g[g.Valuation():].Inflate(tr.stride); s.inverted {
		g = g.Reverse()
	}
	for _, f := range s.wrong {
		for q, ok := zx.Divide(s.team, g, f); ok; q, ok = zx.Divide(s.team, g, f) {
			g = q
		}
	}
	if g.Degree() == 0 {
		return nil
	}
	factors, err := factor.Polynomial(s.ctx, zpoly.Poly(g), &factor.Options{Threads: s.Threads})
	if err != nil {
		return s.ctx.Err() // the only cause, for g ≠ 0
	}
	for _, f := range factors.Factors {
		if s.judge(f.Poly, tr.lattice, best); s.found != nil {
			break
		}
	}
	return nil
}

// trimmed drops the zero coefficients at both ends of a nonzero polynomial.
func trimmed(sizes []float64) []float64 {
	for sizes[0] == nothing {
		sizes = sizes[1:]
	}
	for sizes[len(sizes)-1] == nothing {
		sizes = sizes[:len(sizes)-1]
	}
	return sizes
}

// judge tests an irreducible factor of the given row against all digits.
func (s *search) judge(f zpoly.Poly, l relate.Lattice, row int) {
	e := evidence{s.parts, s.matched, polynomialCost(log2All(f))}
	if e.spare() < margin(0) {
		return
	}
	fit := s.root.compare(zx.Poly(f))
	if fit.miss == 0 {
		if e.supports(l, row) {
			s.found = &Polynomial{Coefficients: f, SpareDigits: e.spareDigits()}
		}
		return
	}
	s.wrong = append(s.wrong, zx.Poly(f))
	if e.matched -= fit.miss; !e.suffices() {
		return
	}
	s.misses.offer(&NearMiss{f, int(math.Ceil(fit.miss/s.digit - logSlack))}, e)
	// Liouville's inequality: if the irreducible g has a root within the error, then
	// 1 ≤ |Res(f, g)| ≤ 2^−small·|f|₁^deg g·M(g)^deg f, and no multiple of g is shorter
	// than Mahler's measure M(g). It replaces the lattices where it proves more than
	// they could, and where every g would explain the digits worse than f does.
	norm := majorant(zx.Poly(f), 0) + float64(len(f))*logSlack
	bound := (fit.small - float64(s.degree)*norm - 1) / float64(f.Degree())
	if bound > max(fit.miss+e.cost, float64(s.parts)*s.matched/(float64(s.degree)+2)) {
		s.repelled = max(s.repelled, bound)
	}
}
