// Package resume holds what lets a computation stop, go on elsewhere, or be split:
// its state, and the files that carry it. docs/clusters.md describes them. Every
// release must read the files of all earlier ones, so keys may only be added.
//
// Package lattice finds a [Run] in its context, which keeps all this out of its API.
package resume

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/bkz"
	"github.com/rooster-math/rooster/internal/enum"
)

var (
	// ErrPlanned ends a search whose [Run] asked only for a plan.
	ErrPlanned = errors.New("the search is planned")
	// ErrUnfit reports a state that the computation cannot have reached.
	ErrUnfit = errors.New("it does not fit the input")
)

// Matrix is a list of rows.
type Matrix [][]*big.Int

// Basis is a reduced basis of the input's lattice.
type Basis struct {
	Rows      Matrix `json:"rows"`                // or the Gram matrix, if the input is one
	Transform Matrix `json:"transform,omitempty"` // from the input, where that is needed
}

// State is how far a search or BKZ has come. The zero value is the start.
type State struct {
	Basis  *Basis `json:"basis,omitempty"`
	Kernel Matrix `json:"kernel,omitempty"` // of BKZ with a transform

	// While tours are made: where they stand, and the best basis for a search so far.
	Stage *bkz.Stage `json:"tours,omitempty"`
	Kept  *Basis     `json:"kept,omitempty"`

	// Walk is set once Basis is ready for the search.
	Walk   *enum.Walk `json:"search,omitempty"`
	Trials *Trials    `json:"trials,omitempty"`
	// Cuts is set in a plan. They cut Walk into spans, which the shards take in turn.
	Cuts []enum.Position `json:"cuts,omitempty"`
}

// Trials is how far a pruned search has come.
type Trials struct {
	Done   int        `json:"done"`
	Left   int        `json:"left"`
	Chance float64    `json:"chance"`           // of each that is left
	Stream int        `json:"stream,omitempty"` // of random numbers: the shard's index
	Best   []*big.Int `json:"best,omitempty"`   // coordinates in the input
	Proved bool       `json:"proved,omitempty"`
}

// Run follows one computation.
type Run struct {
	// State is where the computation starts. It is fit to save during Mark, and
	// after the computation has returned for whatever reason.
	*State
	// Plan asks a search to do only what its shards have in common.
	Plan bool
	// Mark, unless nil, is called often, on any thread but one call at a time.
	Mark func()
	// Nodes counts the work: the nodes visited, and their like in tours.
	Nodes int64
}

type key struct{}

// With returns a context whose next search or BKZ is followed by r.
func With(ctx context.Context, r *Run) context.Context { return context.WithValue(ctx, key{}, r) }

// From returns the run of a context, or nil.
func From(ctx context.Context) *Run {
	r, _ := ctx.Value(key{}).(*Run)
	return r
}

// Tree returns a hash that two plans share only if their shards fit together.
func (s *State) Tree() (string, error) {
	var breaks []int
	if s.Walk != nil {
		breaks = s.Walk.Breaks
	}
	text, err := json.Marshal(struct {
		Basis  *Basis          `json:"basis"`
		Breaks []int           `json:"breaks"`
		Cuts   []enum.Position `json:"cuts"`
	}{s.Basis, breaks, s.Cuts})
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:]), err
}

// Part returns the start of one shard of a plan.
func (s State) Part(shard Shard) State {
	if s.Trials != nil {
		// Each makes trials of its own, and together they miss as rarely as the whole.
		t := *s.Trials
		if each := (t.Left + shard.Count - 1) / shard.Count; each > 0 {
			t.Chance = -math.Expm1(math.Log1p(-t.Chance) * float64(t.Left) / float64(each*shard.Count))
			t.Left = each
		}
		t.Stream, s.Trials = shard.Index, &t
	} else if s.Walk != nil {
		w := *s.Walk
		w.Spans = nil
		for i := shard.Index - 1; i <= len(s.Cuts); i += shard.Count {
			var span enum.Span
			if i > 0 {
				span.From = s.Cuts[i-1]
			}
			if i < len(s.Cuts) {
				span.To = s.Cuts[i]
			}
			w.Spans = append(w.Spans, span)
		}
		w.Done, s.Walk = w.Done || w.Spans == nil, &w
	}
	s.Cuts = nil
	return s
}
