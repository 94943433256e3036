package enum

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/rooster-math/rooster/internal/par"
)

// A piece should outweigh the start of its walkers, and there should be enough of
// them to balance many cores. Set on the leech-6 and svp-50 benchmarks.
const (
	pieceNodes = 200_000
	maxPieces  = 4096
	// maxGrain is some hundredths of a second, which is what an interrupt wastes.
	maxGrain = 4_000_000
	// overrun is how many times heavier than predicted a piece may turn out.
	overrun = 32
)

// Pieces returns the argument of [Tree.Lowest] that suits a forecast.
func Pieces(nodes float64) int { return int(min(nodes/pieceNodes, maxPieces)) }

// task is a span on its way through a sweep.
type task struct {
	piece
	grain       float64
	taken, done bool
	harvest
}

// harvest is what the leaves of a task have yielded.
type harvest struct {
	listed
	shells Tally
}

// sweep walks some spans of a tree on all threads, and hands in their pieces in
// order. So one position tells what is done.
type sweep struct {
	carver
	team  *par.Team
	grain float64
	// gather takes the leaves of a walker. It gives up if the walker passes maxNodes,
	// or for reasons of its own, and then leaves h as it was.
	gather   func(w *Walker, h *harvest) bool
	maxNodes int64
	lists    bool          // gather keeps the leaves themselves
	bits     atomic.Uint64 // of the radius

	mu    sync.Mutex
	queue []*task // in order, and before the spans
	spans []Span
	spare []listed // buffers to use again
	quota int      // of tasks that may yet start
	short bool     // a thread has found nothing to start
}

func newSweep(t *par.Team, tr *Tree, spans []Span) *sweep {
	s := &sweep{carver: newCarver(tr), team: t, spans: spans, maxNodes: math.MaxInt64}
	s.grain = min(max(s.total(tr.Radius)/maxPieces, pieceNodes), maxGrain)
	s.bits.Store(math.Float64bits(tr.Radius))
	return s
}

// bound makes tasks end soon, even where predictions fail.
func (s *sweep) bound() { s.maxNodes = int64(overrun * s.grain) }

func (s *sweep) radius() float64 { return math.Float64frombits(s.bits.Load()) }

// shrink lowers the radius for the pieces to come.
func (s *sweep) shrink(radius float64) { s.bits.Store(math.Float64bits(min(radius, s.radius()))) }

// run does at most quota tasks, and reports whether there are more. It calls handIn
// with s.mu held, on any thread.
func (s *sweep) run(quota int, handIn func(*task)) (more bool) {
	s.quota, s.short = quota, false
	threads := s.team.Threads()
	if len(s.queue) == 0 && s.total(s.radius()) < s.grain {
		threads, s.short = 1, true
	}
	s.team.For(threads, func(int) {
		for t := s.take(); t != nil; t = s.take() {
			s.finish(t, s.walk(t), handIn)
		}
	})
	return len(s.queue)+len(s.spans) > 0
}

// held returns how many tasks are done and wait for an earlier one.
func (s *sweep) held() (count int) {
	for _, t := range s.queue {
		if t.done {
			count++
		}
	}
	return count
}

// all does every task.
func (s *sweep) all(handIn func(*task)) {
	for s.run(math.MaxInt, handIn) {
	}
}

// take carves a task from the first span that waits.
func (s *sweep) take() *task {
	s.team.Check()
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.quota == 0 {
		return nil
	}
	i := slices.IndexFunc(s.queue, func(t *task) bool { return !t.taken })
	if i < 0 && len(s.spans) == 0 {
		s.short = true
		return nil
	} else if i < 0 {
		i, s.queue, s.spans = len(s.queue), append(s.queue, waiting(s.spans[0], s.grain)), s.spans[1:]
	}
	t := s.queue[i]
	p, more := s.carve(t.Span, s.radius(), t.grain)
	if more {
		s.queue = slices.Insert(s.queue, i+1, waiting(Span{p.To, t.To}, t.grain))
	}
	if last := len(s.spare) - 1; last >= 0 {
		t.listed, s.spare = s.spare[last], s.spare[:last]
	}
	t.piece, t.taken = p, true
	s.quota--
	return t
}

func waiting(s Span, grain float64) *task { return &task{piece: piece{Span: s}, grain: grain} }

// walk does a task. If that proves too heavy it ends early, and returns the rest.
func (s *sweep) walk(t *task) (left []*task) {
	for i, p := range t.parts {
		heavy := i > 0 && (t.nodes > s.maxNodes || t.full())
		if !heavy && s.try(t, p) {
			continue
		}
		after := Span{Position(p.Subtree), t.To}
		if !heavy {
			here := under(after.From)
			left, after.From = append(left, waiting(here, p.weight/8)), here.To
		}
		if len(after.From) > 0 && after.passes(after.From) {
			left = append(left, waiting(after, t.grain))
		}
		for _, undone := range t.parts[i:] {
			t.weight -= undone.weight
		}
		t.To = append(Position(p.Subtree), 0) // an empty one would be the end
		break
	}
	return left
}

func (s *sweep) try(t *task, p part) bool {
	if s.lists && len(p.Subtree) == len(s.B) && !s.onSpine(p.Subtree) {
		t.addLeaf(p) // as all are, where level 0 is wider than a piece
		return true
	}
	w := NewWalker(s.team, s.Tree, p.Subtree)
	defer w.Release()
	complete := s.gather(w, &t.harvest)
	t.nodes += w.Nodes
	return complete
}

// finish queues what is left of a task, and hands in all that are due.
func (s *sweep) finish(t *task, left []*task, handIn func(*task)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if t.done = true; len(left) > 0 && s.short {
		s.quota = 0 // so that the next run brings all threads back
	}
	for s.queue = slices.Insert(s.queue, slices.Index(s.queue, t)+1, left...); len(s.queue) > 0 && s.queue[0].done; s.queue = s.queue[1:] {
		handIn(s.queue[0])
		s.queue[0] = nil
	}
}
