package isometry

import (
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/rooster-math/rooster/intmat"
)

// With these bounds, a scalar product of coordinates with residues fits an int64.
const (
	maxRank       = 1 << 10
	maxCoordinate = 1 << 20
	modulus       = 2147480161 // a prime of no special form, below 2^31
)

var errCoordinates = fmt.Errorf("%w: a short vector has a coordinate above 2^20 in a reduced basis", ErrLimit)

// vectors is a list of lattice vectors, one of each pair ±v, as coordinates.
type vectors struct {
	rank        int
	coordinates []int32
	tags        []uint32 // for each vector, a hash of something that isometries keep
}

func (vs *vectors) len() int { return len(vs.tags) }

func (vs *vectors) at(i int) []int32 { return vs.coordinates[i*vs.rank : (i+1)*vs.rank] }

// add appends x, whose coordinates may be out of range.
func (vs *vectors) add(x []int64, tag uint32) error {
	for _, c := range x {
		if c > maxCoordinate || c < -maxCoordinate {
			return errCoordinates
		}
		vs.coordinates = append(vs.coordinates, int32(c))
	}
	vs.tags = append(vs.tags, tag)
	return nil
}

// take appends vector i of another list.
func (vs *vectors) take(from *vectors, i int) {
	vs.coordinates, vs.tags = append(vs.coordinates, from.at(i)...), append(vs.tags, from.tags[i])
}

// shuffle puts the vectors in a fixed pseudorandom order. Neighbours in a listing
// resemble each other, so they would span little and give poor generators.
func (vs *vectors) shuffle() {
	rand.New(rand.NewPCG(1, 1)).Shuffle(vs.len(), func(i, k int) {
		a, b := vs.at(i), vs.at(k)
		for c := range a {
			a[c], b[c] = b[c], a[c]
		}
		vs.tags[i], vs.tags[k] = vs.tags[k], vs.tags[i]
	})
}

// addProducts appends each vector of from, multiplied by m.
func (vs *vectors) addProducts(j *job, from *vectors, m *intmat.Matrix) error {
	columns, err := columnsOf(m)
	if err != nil {
		return err
	}
	x := make([]int64, vs.rank)
	for i := range from.len() {
		j.team.Check()
		for c, column := range columns {
			x[c] = dot(from.at(i), column)
		}
		if err := vs.add(x, from.tags[i]); err != nil {
			return err
		}
	}
	return nil
}

// columnsOf returns the columns of m, for use with [dot].
func columnsOf(m *intmat.Matrix) ([][]int32, error) {
	columns := make([][]int32, m.Cols())
	for c := range columns {
		columns[c] = make([]int32, m.Rows())
		for r := range m.Rows() {
			if m.At(r, c).BitLen() > 31 {
				return nil, errCoordinates
			}
			columns[c][r] = int32(m.At(r, c).Int64())
		}
	}
	return columns, nil
}

// dot returns the scalar product of coordinates v with any w.
func dot(v, w []int32) int64 {
	var even, odd int64
	w = w[:len(v)]
	for len(v) >= 4 && len(w) >= 4 {
		even += int64(v[0])*int64(w[0]) + int64(v[2])*int64(w[2])
		odd += int64(v[1])*int64(w[1]) + int64(v[3])*int64(w[3])
		v, w = v[4:], w[4:]
	}
	for i, x := range v {
		even += int64(x) * int64(w[i])
	}
	return even + odd
}

// residue returns x modulo the modulus, in [0, modulus).
func residue(x int64) uint32 {
	x %= modulus
	return uint32(x + x>>63&modulus)
}

func bigResidue(x *big.Int) uint32 {
	if x.IsInt64() {
		return residue(x.Int64())
	}
	return uint32(new(big.Int).Mod(x, big.NewInt(modulus)).Uint64())
}

// mix hashes a pair.
func mix(a, b uint32) uint64 {
	h := (uint64(a)<<32 | uint64(b)) + 0x9e3779b97f4a7c15
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}
