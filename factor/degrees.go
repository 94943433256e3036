package factor

import "math/bits"

// degreeSet is a set of degrees, as a string of bits.
type degreeSet []uint64

// subsetSums returns the sums of the subsets of degrees, whose total is n.
func subsetSums(degrees []int, n int) degreeSet {
	s := make(degreeSet, n/64+1)
	s[0] = 1
	for _, d := range degrees {
		words, shift := d/64, d%64
		for i := len(s) - 1; i >= words; i-- {
			moved := s[i-words] << shift
			if i > words {
				moved |= s[i-words-1] >> (64 - shift)
			}
			s[i] |= moved
		}
	}
	return s
}

func (s degreeSet) has(d int) bool { return s[d/64]>>(d%64)&1 == 1 }

// intersect removes from s what other lacks.
func (s degreeSet) intersect(other degreeSet) {
	for i := range s {
		s[i] &= other[i]
	}
}

func (s degreeSet) size() int {
	n := 0
	for _, w := range s {
		n += bits.OnesCount64(w)
	}
	return n
}

func (s degreeSet) list() []int {
	var degrees []int
	for d := range 64 * len(s) {
		if s.has(d) {
			degrees = append(degrees, d)
		}
	}
	return degrees
}
