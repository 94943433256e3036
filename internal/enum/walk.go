package enum

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// Walk is how far a search has come, in exact terms. Its JSON is part of the
// checkpoint format. The zero value is the start of a whole search.
type Walk struct {
	// Breaks lists, falling, the levels below which coordinates start afresh. With a
	// target, a [Position] counts from the nearest plane point, which is taken anew at
	// each break. The first search chooses them.
	Breaks []int `json:"breaks,omitzero"`
	// Spans, unless nil, confines the search.
	Spans []Span `json:"spans,omitempty"`
	// From is the first position that is not done, unless all are.
	From Position `json:"from,omitempty"`
	Done bool     `json:"done,omitempty"`

	// What lay before From.
	Best   []*big.Int `json:"best,omitempty"`   // the coordinates of the least point
	Shells Tally      `json:"shells,omitempty"` // of a count
	Runs   []uint64   `json:"runs,omitempty"`   // of a list: its points in each span

	// No proved result depends on the rest.
	Scout Scout   `json:"scout,omitzero"`
	Share float64 `json:"share,omitempty"` // of the tree that is done
}

// Scout is how far the pruned passes before a search have come.
type Scout struct {
	Pass  int      `json:"pass,omitempty"`  // how many are done
	Bound *big.Int `json:"bound,omitempty"` // when the present pass, or a pruned search, began
	From  Position `json:"from,omitempty"`
	Done  bool     `json:"done,omitempty"`
}

// Tally counts points by the bytes of their norms. Its JSON has them in decimal.
type Tally map[string]uint64

// MarshalJSON implements [json.Marshaler].
func (t Tally) MarshalJSON() ([]byte, error) {
	decimal := make(map[string]uint64, len(t))
	for key, count := range t {
		decimal[new(big.Int).SetBytes([]byte(key)).String()] = count
	}
	return json.Marshal(decimal)
}

// UnmarshalJSON implements [json.Unmarshaler].
func (t *Tally) UnmarshalJSON(text []byte) error {
	var decimal map[string]uint64
	err := json.Unmarshal(text, &decimal)
	*t = Tally{}
	for key, count := range decimal {
		norm, ok := new(big.Int).SetString(key, 10)
		if !ok || norm.Sign() < 0 {
			return fmt.Errorf("%q is not a norm", key)
		}
		(*t)[string(norm.Bytes())] += count
	}
	return err
}

// Check returns an error unless a search of rank n can go on from w.
func (w *Walk) Check(n int) error {
	far := func(x int64) bool { return x < -2*maxCoordinate || x > 2*maxCoordinate }
	fits := func(p Position) bool { return len(p) <= n && !slices.ContainsFunc(p, far) }
	for i, s := range w.Spans {
		if !fits(s.From) || !fits(s.To) || !s.passes(s.From) || i > 0 && w.Spans[i-1].passes(s.From) {
			return fmt.Errorf("span %d is out of place", i+1)
		}
	}
	for i, level := range w.Breaks {
		if level <= 0 || level >= n || i > 0 && level >= w.Breaks[i-1] {
			return errors.New("the breaks are out of order")
		}
	}
	switch {
	case !fits(w.From) || !fits(w.Scout.From):
		return errors.New("a position is outside the lattice")
	case w.Best != nil && (len(w.Best) != n || slices.Contains(w.Best, nil)):
		return errors.New("the best point is not one of the lattice")
	case w.Runs != nil && len(w.Runs) != len(w.Spans):
		return errors.New("the runs do not match the spans")
	case w.Scout.Pass < 0 || w.Scout.Bound != nil && w.Scout.Bound.Sign() < 0:
		return errors.New("the scout is out of range")
	}
	return nil
}

// search is one walk over the points up to a bound.
type search struct {
	*Lattice
	walk  *Walk
	spans []Span // what was left of the walk at the start
	bound *big.Int
	best  *champion // if the bound follows the least norm
}

func (l *Lattice) newSearch(bound *big.Int) *search {
	s := &search{Lattice: l, walk: l.Walk, bound: bound}
	if s.walk == nil {
		s.walk = new(Walk)
	}
	if s.walk.Breaks == nil {
		s.walk.Breaks = l.breaks()
	}
	if s.spans = s.walk.Spans; s.spans == nil {
		s.spans = []Span{{}}
	}
	if s.spans = rest(s.spans, s.walk.From); s.walk.Done {
		s.spans = nil
	}
	return s
}

// sweep returns a sweep of what is left of a region, in a tree on its levels.
func (s *search) sweep(r *region, tr *Tree) *sweep {
	return s.sweepOf(tr, narrow(s.spans, r.prefix, len(r.B)))
}

func (s *search) sweepOf(tr *Tree, spans []Span) *sweep {
	sw := newSweep(s.team, tr, spans)
	if s.Mark != nil {
		sw.bound()
	}
	return sw
}

// reach records that all is done before a position in a region, or if that is empty
// in all of the region.
func (s *search) reach(r *region, p Position) {
	w := s.walk
	switch {
	case len(p) > 0:
		p = slices.Concat(r.prefix, p[:min(len(p), len(r.B))])
	case len(r.prefix) > 0:
		p = under(r.prefix).To
	default:
		w.Done = true
	}
	if p.compare(w.From) > 0 {
		w.From = p
	}
}

// pass records that a task is done, and all before it.
func (s *search) pass(r *region, sw *sweep, t *task) {
	w := s.walk
	switch s.reach(r, t.To); {
	case s.Progress == nil || len(t.To) == 0:
	case w.Spans != nil:
		s.Progress(float64(firstPassing(w.Spans, w.From)) / float64(len(w.Spans)))
	case len(w.Breaks) == 0:
		w.Share = min(1, max(0, w.Share+t.weight/sw.total(sw.radius())))
		s.Progress(w.Share)
	}
	s.rest(t)
}

// rest counts the nodes of a task, and lets the walk be saved.
func (s *search) rest(t *task) {
	if s.Visited != nil {
		*s.Visited += t.nodes
	}
	if s.Mark != nil {
		s.Mark()
	}
}

func (s *search) announce(tr *Tree) {
	if s.Forecast != nil {
		s.Forecast(tr.Forecast())
	}
}
