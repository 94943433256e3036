package dyadic

import (
	"encoding/binary"

	"github.com/rooster-math/rooster/internal/fmat"
)

// Without grades, the slots of a packed b are measured and cut as they are, since decoding
// them would cost more than a block's products (qary-1024).

// measureSlots is measureCols for such a b. A column has the span of its slots' union.
func (p *product) measureSlots() {
	union := newPacked(1, p.b.cols, p.b.packing)
	length := len(union.rowSlots(0))
	for l := range p.b.rows {
		row := p.b.slots(l)
		for k := 0; k < length; k += 8 {
			binary.LittleEndian.PutUint64(union.arena[k:k+8], firstWord(union.arena[k:k+8])|firstWord(row[k:k+8]))
		}
	}
	for j := range p.cols {
		if e := union.unpack(j); !e.isZero() {
			p.cols[j] = line{span{int(e.low), int(e.top)}, 0, p.b.rows}
		}
	}
}

// slotLimbs is the most limbs that a slot has.
const slotLimbs = longBits/limbBits + 1

// cutSlots is cutPanel for such a b.
func (p *product) cutSlots(c *cutter, b fmat.Matrix, pan panel, lo, hi int) {
	// Rows lie far apart, and their cache misses overlap only in a short loop.
	const batch = 16
	var limbs [batch][slotLimbs * lanes]uint64
	var signs [batch][lanes]uint64
	size, width := int(p.b.size), 0
	for _, j := range pan.columns {
		width = max(width, p.cols[j].width())
	}
	c.reset()
	for ; lo < hi; lo += batch {
		rows := min(batch, hi-lo)
		for lane, j := range pan.columns {
			start, stride := size*(lo*p.b.cols+j), size*p.b.cols
			for l := range rows {
				signs[l][lane] = uint64(p.b.arena[start+l*stride]) << 63
			}
			// Twice the magnitude starts at the sign bit, or at a zero above it.
			first, left, skip := p.cols[j].low-int(p.b.low), p.cols[j].width()+1, uint64(1)
			for k := lane; left > 0; k, first, left, skip = k+lanes, first+limbBits, left-limbBits, 0 {
				from, shift, mask := p.b.arena[start+first/8:], first&7, (1<<min(left, limbBits)-1)&^skip
				for l := range rows {
					limbs[l][k] = firstWord(from[l*stride:]) >> shift & mask
				}
			}
		}
		for l := range rows {
			copy(c.limbs, limbs[l][:(width/limbBits+1)*lanes])
			c.signs = signs[l]
			c.write(b.Row(lo+l), len(pan.columns), 0, pan.count)
		}
	}
}
