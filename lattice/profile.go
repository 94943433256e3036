package lattice

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/certify"
	"github.com/rooster-math/rooster/internal/exact"
	"github.com/rooster-math/rooster/internal/limit"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

// ProfileOptions adjusts [ProfileOf] and [GramSchmidt]. The fields are those of
// [Options].
type ProfileOptions struct {
	Gram    bool
	Threads int
}

// Profile is the shape of a basis.
type Profile struct {
	// Log2Norms holds log₂‖b*_i‖ for the Gram–Schmidt vectors b*_i.
	Log2Norms []float64
	// Log2Error is a proved bound on the error of each. It is below 10⁻⁶.
	Log2Error float64
}

// Rank returns the number of vectors.
func (p *Profile) Rank() int { return len(p.Log2Norms) }

// Log2Volume returns log₂ of the lattice's volume, the root of its Gram determinant.
func (p *Profile) Log2Volume() float64 {
	sum := 0.0
	for _, x := range p.Log2Norms {
		sum += x
	}
	return sum
}

// RootHermiteFactor returns (‖b_1‖/volume^(1/n))^(1/n) for the rank n, or 1 if
// there are no vectors. It is +Inf beyond the range of a float64.
func (p *Profile) RootHermiteFactor() float64 {
	n := float64(p.Rank())
	if n == 0 {
		return 1
	}
	return math.Exp2((p.Log2Norms[0] - p.Log2Volume()/n) / n)
}

// Log2GaussianHeuristic returns log₂ of the radius of a ball with the lattice's
// volume, or 0 if there are no vectors. Heuristically, that is the length of a
// shortest vector.
func (p *Profile) Log2GaussianHeuristic() float64 {
	n := float64(p.Rank())
	if n == 0 {
		return 0
	}
	logGamma, _ := math.Lgamma(n/2 + 1)
	return (p.Log2Volume()+logGamma/math.Ln2)/n - math.Log2(math.Pi)/2
}

// Drop returns the spread of Log2Norms less its clean upward gaps, the places
// where every later length exceeds every earlier one.
func (p *Profile) Drop() float64 {
	laterMin := slices.Clone(p.Log2Norms)
	for i := len(laterMin) - 2; i >= 0; i-- {
		laterMin[i] = min(laterMin[i], laterMin[i+1])
	}
	drop, covered := 0.0, math.Inf(-1)
	for i, x := range p.Log2Norms {
		drop += max(0, x-max(covered, laterMin[i]))
		covered = max(covered, x)
	}
	return drop
}

// ProfileOf returns the profile of the rows of b, in their order and without
// reducing them. Dependent rows give [ErrDependent].
func ProfileOf(ctx context.Context, b *intmat.Matrix, opts *ProfileOptions) (*Profile, error) {
	const tolerance = 5e-7
	if opts == nil {
		opts = new(ProfileOptions)
	}
	if err := limit.Rows(b, "the profile"); err != nil {
		return nil, err
	}
	f, err := formOf(b, opts.Gram)
	if err != nil {
		return nil, err
	}
	var profile *Profile
	err = par.Run(ctx, opts.Threads, func(t *par.Team) error {
		if columns := weightColumns(b); columns != nil {
			profile = weightedProfile(t, b, columns)
			return nil
		}
		p, ok := certify.ProfileOf(t, f, tolerance, 256+f.Len())
		if !ok {
			// No precision would do for dependent rows, so rule them out first.
			basis, err := basisOf(t, f)
			if err != nil {
				return err
			}
			if basis.Len() < f.Len() {
				return fmt.Errorf("%w: the rank of these %d is %d", ErrDependent, f.Len(), basis.Len())
			}
			p, _ = certify.ProfileOf(t, f, tolerance, certify.Unlimited)
		}
		profile = &Profile{p.Log2Norms, p.Error}
		return nil
	})
	return profile, err
}

// GramSchmidt returns the exact coefficients mu[i][j], for j < i, and squared
// lengths of the Gram–Schmidt vectors. A row that depends on the earlier ones has
// the length 0, and the coefficients on it are 0.
func GramSchmidt(ctx context.Context, b *intmat.Matrix, opts *ProfileOptions) (mu [][]*big.Rat, norms []*big.Rat, err error) {
	if opts == nil {
		opts = new(ProfileOptions)
	}
	if err := limit.Rows(b, "the coefficients"); err != nil {
		return nil, nil, err
	}
	f, err := formOf(b, opts.Gram)
	if err != nil {
		return nil, nil, err
	}
	mu, norms = make([][]*big.Rat, f.Len()), make([]*big.Rat, f.Len())
	err = par.Run(ctx, opts.Threads, func(t *par.Team) error {
		g := exact.NewGramSchmidt(t, f.Len(), f.Products(t))
		if err := g.Semidefinite(); err != nil {
			return explainIndefinite(t, f, err)
		}
		for i := range mu {
			mu[i], norms[i] = make([]*big.Rat, i), g.Norm(i)
			for j := range i {
				t.Check()
				mu[i][j] = g.Mu(i, j)
			}
		}
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	return mu, norms, nil
}
