package bkz

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
)

// Stage is how far [Basis.Reduce] or [Basis.Prepare] has come. Its JSON is part of
// the checkpoint format. It only steers: any stage is valid with any basis.
type Stage struct {
	Size    int  `json:"block_size"`        // of the present tour
	At      int  `json:"at,omitempty"`      // the next block starts at this row
	Changed bool `json:"changed,omitempty"` // by the present tour
	Tours   int  `json:"tours,omitempty"`   // done at the final size
	Idle    int  `json:"idle,omitempty"`    // of those, the ones that count as futile
	Done    bool `json:"done,omitempty"`
	Settled bool `json:"settled,omitempty"` // the result of Reduce, once it is done

	// Least is the least potential after a tour, or the fewest predicted nodes.
	Least float64 `json:"least,omitempty"`
	// Work and LastWork are the cost in nodes of this tour and the one before.
	Work     float64  `json:"work,omitempty"`
	LastWork float64  `json:"last_work,omitempty"`
	Prunings prunings `json:"prunings,omitempty"`
}

// Check returns an error unless a basis of rank n can go on from s.
func (s *Stage) Check(n int) error {
	if s.Size < min(1, n) || s.Size > n || s.At < 0 || s.At > n || s.Tours < 0 || s.Idle < 0 {
		return errors.New("the tour is outside the basis")
	}
	for size, bounds := range s.Prunings {
		if len(bounds) != size || size == 0 || slices.ContainsFunc(bounds, func(x float64) bool { return !(0 < x && x <= 1) }) {
			return fmt.Errorf("the pruning of block size %d is out of range", size)
		}
	}
	return nil
}

// Exact is a basis, and the transform that takes the first one to it.
type Exact struct {
	Form      gso.Form
	Transform dyadic.Matrix
}

// Resume makes the next call of Reduce or Prepare go on from a rest of the same
// call, whose basis b has. The one that Prepare kept may be nil.
func (b *Basis) Resume(s Stage, kept *Exact) {
	b.stage, b.kept, b.keptVersion = s, kept, -1
	b.stage.Prunings = nil
	maps.Copy(b.prunings, s.Prunings)
}

// renew drops all floats, so that what follows depends only on what Rest can save.
// It happens whether or not anything is saved, and so cannot alter the result.
func (b *Basis) renew(t *par.Team) {
	b.commit(t)
	b.windows = nil
}

// rest calls Rest. The windows must be fresh or absent.
func (b *Basis) rest() {
	if b.Rest != nil {
		s := b.stage
		s.Prunings = maps.Clone(b.prunings)
		b.Rest(s, b.kept)
	}
}

// restWork returns the nodes between the rests of a long tour. Renewing the floats
// costs about n³, so rests add a hundredth.
func restWork(n int) float64 { return max(2e7, 100*float64(n)*float64(n)*float64(n)) }
