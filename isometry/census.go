package isometry

import (
	"math/bits"
	"slices"
)

// census counts the points of each colour. Colours are hashes already, so they
// index its table as they are.
type census struct {
	table []tally
	used  []uint32 // the places in table that hold a colour
}

type tally struct{ colour, count uint32 }

// take replaces the counts by those of a node, and returns the smallest cell
// of several points. The size is 0 if there is none.
func (c *census) take(nd *node) (colour uint32, size int) {
	if c.table == nil {
		c.table = make([]tally, 1<<bits.Len(uint(len(nd.colours)+len(nd.colours)/4)))
	}
	for _, at := range c.used {
		c.table[at] = tally{}
	}
	c.used = c.used[:0]
	for _, i := range nd.active {
		for _, colour := range nd.colours[2*i:][:2] {
			at := c.find(colour)
			if c.table[at].count == 0 {
				c.used = append(c.used, at)
			}
			c.table[at] = tally{colour, c.table[at].count + 1}
		}
	}
	for _, at := range c.used {
		t := c.table[at]
		if n := int(t.count); n > 1 && (size == 0 || n < size || n == size && t.colour < colour) {
			colour, size = t.colour, n
		}
	}
	return colour, size
}

func (c *census) find(colour uint32) uint32 {
	mask := uint32(len(c.table) - 1)
	at := colour & mask
	for c.table[at].count != 0 && c.table[at].colour != colour {
		at = (at + 1) & mask
	}
	return at
}

// count returns the number of points of a colour.
func (c *census) count(colour uint32) uint32 { return c.table[c.find(colour)].count }

// sizes returns the sizes of all cells, rising.
func (c *census) sizes() []uint32 {
	sizes := make([]uint32, len(c.used))
	for i, at := range c.used {
		sizes[i] = c.table[at].count
	}
	slices.Sort(sizes)
	return sizes
}
