package enum

import (
	"cmp"
	"slices"
	"sort"
)

// Position is a place in the order of the points, which depends on the basis
// alone: not on floats, the radius or the threads. It holds coordinates from the
// last down, and stands for the point that has zeros after them. Points are ordered
// lexicographically, with each coordinate running 0, 1, −1, 2, −2, ….
//
// Checkpoints and plans hold positions, so this order must never change.
type Position []int64

// rank returns the place of x in 0, 1, −1, ….
func rank(x int64) int64 {
	if x > 0 {
		return 2*x - 1
	}
	return -2 * x
}

// successor returns the coordinate of the next rank.
func successor(x int64) int64 {
	if x > 0 {
		return -x
	}
	return 1 - x
}

func (p Position) at(i int) int64 {
	if i < len(p) {
		return p[i]
	}
	return 0
}

func (p Position) compare(q Position) int {
	for i := range max(len(p), len(q)) {
		if x, y := p.at(i), q.at(i); x != y {
			return cmp.Compare(rank(x), rank(y))
		}
	}
	return 0
}

// trimmed returns p without its closing zeros.
func (p Position) trimmed() Position {
	for len(p) > 0 && p[len(p)-1] == 0 {
		p = p[:len(p)-1]
	}
	return p
}

// Span is the points from one position up to but excluding another.
type Span struct {
	From Position `json:"from,omitempty"`
	To   Position `json:"to,omitempty"` // empty if there is no end
}

// under returns the span of the points that start with p.
func under(p Position) Span {
	to := slices.Clone(p)
	if last := len(to) - 1; last >= 0 {
		to[last] = successor(to[last])
	}
	return Span{p, to}
}

// passes reports whether s ends after p.
func (s Span) passes(p Position) bool { return len(s.To) == 0 || s.To.compare(p) > 0 }

// firstPassing returns the index of the first span that ends after p. Like every
// list of spans, these are disjoint and in order.
func firstPassing(spans []Span, p Position) int {
	return sort.Search(len(spans), func(i int) bool { return spans[i].passes(p) })
}

// rest returns what the spans hold from p on.
func rest(spans []Span, p Position) []Span {
	spans = slices.Clone(spans[firstPassing(spans, p):])
	if len(spans) > 0 && spans[0].From.compare(p) < 0 {
		spans[0].From = p
	}
	return spans
}

// narrow looks at the points of the spans that start with prefix, and returns the
// spans of their next few coordinates.
func narrow(spans []Span, prefix Position, levels int) (list []Span) {
	all := under(prefix)
	for _, s := range spans[firstPassing(spans, prefix):] {
		if !all.passes(s.From) {
			break
		}
		var part Span
		if s.From.compare(prefix) > 0 {
			part.From = s.From[len(prefix):min(len(s.From), len(prefix)+levels)]
		}
		if len(s.To) > 0 && all.passes(s.To) {
			if part.To = s.To[len(prefix):].trimmed(); len(part.To) > levels {
				part.To = under(part.To[:levels]).To
			}
		}
		if last := len(list) - 1; last >= 0 && list[last].passes(part.From) {
			list[last].To = part.To
		} else {
			list = append(list, part)
		}
	}
	return list
}
