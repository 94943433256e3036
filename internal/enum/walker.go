package enum

import (
	"math"
	"sync"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/isa"
	"github.com/rooster-math/rooster/internal/par"
)

// batch is the most nodes that wait at a level, a power of two. It was set on
// the svp-50 benchmark, and the kernel's generator repeats it.
const batch = 128

// A node is a record of float64 values: this header, then the centres of all
// lower levels, as far as the coordinates above the node determine them.
const (
	atBase   = iota // the distance of the levels above
	atX             // the next coordinate to try, which is within the bound
	atStep          // from that to the one after
	atCentre        // of the node's own level
	atFrom          // the coordinate of the level above
	atParent        // the bits of that node's offset, or of noParent
	header   = 8
	chunk    = 8 // centres are padded to a multiple of this
	noParent = math.MaxUint32
)

// level is the nodes that wait to choose one coordinate, in a ring of offsets.
type level struct {
	nodes      []float64
	mu         []float64 // laid out like a node
	stride     int
	b, bound   float64
	head, tail int
	ring       [batch]uint32
}

// Walker traverses a subtree depth first, but a batch of nodes at a time. Each
// node tries its coordinates from the centre outwards, one for each turn of the
// ring. The nodes of a batch are independent and none of them decides a branch,
// so the processor overlaps their work.
type Walker struct {
	// Nodes counts the nodes visited.
	Nodes int64

	team    *par.Team
	isa     isa.Level
	tree    *Tree
	subtree Subtree
	// levels[k] chooses x_{k−1}, and levels[0] receives the leaves.
	levels  []level
	k       int
	spine   int     // the level that the path of zeros has reached, or 0
	spineX  float64 // the next coordinate to leave that path by
	scratch fmat.Scratch
}

var walkers = sync.Pool{New: func() any { return new(Walker) }}

// NewWalker returns a walker at the start of s, in a tree of at least one level.
func NewWalker(t *par.Team, tr *Tree, s Subtree) *Walker {
	w, top := walkers.Get().(*Walker), len(tr.B)-len(s)
	w.Nodes, w.team, w.isa, w.tree, w.subtree, w.k, w.spine = 0, t, isa.Best(), tr, s, top, 0
	if cap(w.levels) <= top {
		w.levels = make([]level, top+1)
	}
	w.levels = w.levels[:top+1]
	size := 0
	for k := range w.levels {
		w.levels[k].stride = header + max(chunk, (k-1+chunk-1)&^(chunk-1))
		size += (batch + 1) * w.levels[k].stride
	}
	values := w.scratch.Values(size)
	for k := range w.levels {
		l := &w.levels[k]
		l.mu, l.nodes, values = values[:l.stride], values[l.stride:][:batch*l.stride], values[(batch+1)*l.stride:]
		l.head, l.tail, l.b = 0, 0, 0
		if clear(l.mu); k > 0 {
			l.b = tr.B[k-1]
			copy(l.mu[header:], tr.Mu[k-1][:k-1])
		}
	}
	w.Shrink(tr.Radius)
	if tr.onSpine(s) {
		w.spine, w.spineX = top, 1
		return w
	}
	distance := 0.0
	for i, x := range s {
		at := len(tr.B) - 1 - i
		distance = extend(distance, float64(x)-tr.centre(s[:i], at), tr.B[at])
	}
	root := &w.levels[top]
	if top == 0 {
		root.nodes[atBase], root.tail = distance, 1
		return w
	}
	clear(root.nodes[:root.stride])
	for j := range top - 1 {
		root.nodes[header+j] = tr.centre(s, j)
	}
	root.fill(root.open(root.nodes, distance, tr.centre(s, top-1), 0, noParent))
	return w
}

// Release ends the life of w.
func (w *Walker) Release() {
	w.scratch.Release()
	w.team, w.tree = nil, nil
	walkers.Put(w)
}

// Shrink lowers the radius.
func (w *Walker) Shrink(radius float64) {
	for k := range w.levels {
		w.levels[k].bound = radius * w.tree.share(max(k-1, 0))
	}
}

// open writes a node's header, and returns 1 if it has a child and else 0.
func (l *level) open(node []float64, base, centre, from float64, parent uint32) int {
	x := math.RoundToEven(centre)
	h := (*[header]float64)(node)
	h[atBase], h[atX], h[atStep], h[atCentre] = base, x, math.Copysign(1, centre-x), centre
	h[atFrom], h[atParent] = from, math.Float64frombits(uint64(parent))
	if extend(base, centre-x, l.b) <= l.bound {
		return 1
	}
	return 0
}

// fill makes the first count nodes wait.
func (l *level) fill(count int) {
	l.head, l.tail = 0, count
	for i := range l.ring[:count] {
		l.ring[i] = uint32(i * l.stride)
	}
}

// Next works for some microseconds. It returns how many leaves that found, which
// last until the next call, or false if the subtree is exhausted.
func (w *Walker) Next() (leaves int, ok bool) {
	w.team.Check()
	if w.k == 0 { // the subtree is one leaf
		w.k++
		return w.levels[0].tail, true
	}
	for w.k < len(w.levels) {
		in, out := &w.levels[w.k], &w.levels[w.k-1]
		count := 0
		if w.spine == w.k {
			count = w.leaveSpine(in, out)
		} else if in.head == in.tail {
			w.k++
			continue
		}
		if in.head != in.tail && count < batch {
			before := in.head
			count = expand(w.isa, in, out, w.k-1, count)
			w.Nodes += int64(in.head - before)
		}
		if w.k == 1 {
			return count, true
		}
		if count == 0 && w.spine != w.k-1 {
			return 0, true
		}
		out.fill(count)
		w.k--
	}
	return 0, false
}

// leaveSpine opens the nodes whose only nonzero coordinate is a positive one at
// the current level, and returns how many.
func (w *Walker) leaveSpine(in, out *level) (count int) {
	for ; count < batch; w.spineX++ {
		d := extend(0, w.spineX, in.b)
		if !(d <= in.bound) {
			w.spine, w.spineX = w.spine-1, 1
			break
		}
		node := out.nodes[count*out.stride:][:out.stride]
		fmat.Scale(node[header:], in.mu[header:out.stride], -w.spineX)
		count += out.open(node, d, -w.spineX*in.mu[header+w.k-2], w.spineX, noParent)
		w.Nodes++
	}
	return count
}

// Distance returns the computed distance of a leaf.
func (w *Walker) Distance(leaf int) float64 {
	return w.levels[0].nodes[leaf*(header+chunk)+atBase]
}

// Coordinates sets x, which has an entry for each level, to those of a leaf.
func (w *Walker) Coordinates(leaf int, x []int64) {
	top, at := len(w.levels)-1, uint32(leaf*(header+chunk))
	clear(x[:top])
	for k := 0; k < top && at != noParent; k++ {
		node := w.levels[k].nodes[at:]
		x[k], at = int64(node[atFrom]), uint32(math.Float64bits(node[atParent]))
	}
	for i, fixed := range w.subtree {
		x[len(x)-1-i] = fixed
	}
}

// expandPortable defines the kernel, which agrees with it bit for bit. It gives
// the waiting nodes of a level, which have that many centres, one child each in
// turn. Children that have children themselves join the count nodes in out,
// until that is full. It returns the new count.
func expandPortable(in, out *level, centres, count int) int {
	mu := in.mu[header:][:max(centres-1, 0)]
	for ; in.head != in.tail && count < batch; in.head++ {
		at := in.ring[in.head&(batch-1)]
		node, child := in.nodes[at:][:in.stride], out.nodes[count*out.stride:][:out.stride]
		x, step, centre := node[atX], node[atStep], 0.0
		if centres > 0 {
			centre = math.FMA(-x, in.mu[header+centres-1], node[header+centres-1])
		}
		if out.open(child, extend(node[atBase], x-node[atCentre], in.b), centre, x, at) == 1 {
			count++
			from, to := node[header:][:len(mu)], child[header:][:len(mu)]
			for j, m := range mu {
				to[j] = math.FMA(-x, m, from[j])
			}
		}
		node[atX], node[atStep] = x+step, turn(step)
		if extend(node[atBase], x+step-node[atCentre], in.b) <= in.bound {
			in.ring[in.tail&(batch-1)] = at
			in.tail++
		}
	}
	return count
}
