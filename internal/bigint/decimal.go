package bigint

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"strconv"
	"sync"

	"github.com/rooster-math/rooster/internal/par"
)

const (
	limbDigits = 19 // the most that always fit in a limb
	limbBase   = 10_000_000_000_000_000_000

	// leafDigits is the length up to which conversion goes limb by limb
	// (BenchmarkParse, BenchmarkAppend).
	leafDigits = 16 * limbDigits

	// forkDigits is the length from which the halves convert in parallel.
	forkDigits = 20000
)

// fives holds, for each level i used so far, 5^(leafDigits·2^i). A power of
// ten is that power of five and a shift, so the products are 30% shorter.
var fives struct {
	sync.Mutex
	levels []*Divisor
}

// split returns the number of low digits at which to cut a number of
// n > leafDigits digits, and five to that power.
func split(n int) (int, *Divisor) {
	level := bits.Len(uint((n-1)/leafDigits)) - 1
	if level > 0 && n < leafDigits<<level*5/4 {
		level--
	}
	fives.Lock()
	defer fives.Unlock()
	for i := len(fives.levels); i <= level; i++ {
		p := big.NewInt(5)
		if i == 0 {
			p.Exp(p, big.NewInt(leafDigits), nil)
		} else {
			Mul(nil, p, fives.levels[i-1].m, fives.levels[i-1].m)
		}
		fives.levels = append(fives.levels, NewDivisor(nil, p))
	}
	return leafDigits << level, fives.levels[level]
}

// halves calls f(0) and f(1), in parallel for a number of many digits.
func halves(t *par.Team, digits int, f func(int)) {
	if digits < forkDigits {
		t = nil
	}
	t.For(2, f)
}

// Parse returns the number written in digits. It reports false unless they are
// one or more ASCII decimal digits and nothing else.
func Parse(t *par.Team, digits []byte) (*big.Int, bool) {
	for _, c := range digits {
		if c-'0' > 9 {
			return nil, false
		}
	}
	if len(digits) == 0 {
		return nil, false
	}
	return parse(t, digits), true
}

func parse(t *par.Team, digits []byte) *big.Int {
	n := len(digits)
	if n <= 2*leafDigits {
		return parseLeaf(digits)
	}
	cut, five := split(n)
	var high, low *big.Int
	halves(t, n, func(i int) {
		if i == 0 {
			high = parse(t, digits[:n-cut])
		} else {
			low = parse(t, digits[n-cut:])
		}
	})
	z := Mul(t, new(big.Int), high, five.m)
	return z.Lsh(z, uint(cut)).Add(z, low)
}

func parseLeaf(digits []byte) *big.Int {
	z := make([]uint64, 0, (len(digits)+limbDigits-1)/limbDigits)
	for n := (len(digits)-1)%limbDigits + 1; len(digits) > 0; n = limbDigits {
		carry := parseLimb(digits[:n])
		digits = digits[n:]
		for i, x := range z {
			hi, lo := bits.Mul64(x, limbBase)
			lo, c := bits.Add64(lo, carry, 0)
			z[i] = lo
			carry, _ = bits.Add64(hi, 0, c)
		}
		if carry != 0 {
			z = append(z, carry)
		}
	}
	return View(new(big.Int), z)
}

// parseLimb converts at most limbDigits digits, eight at a time by merging
// neighbouring fields of a word.
func parseLimb(digits []byte) (x uint64) {
	for ; len(digits) >= 8; digits = digits[8:] {
		v := binary.LittleEndian.Uint64(digits) & 0x0f0f0f0f0f0f0f0f
		v = (v*10 + v>>8) & 0x00ff00ff00ff00ff
		v = (v*100 + v>>16) & 0x0000ffff0000ffff
		x = x*1e8 + (v*1e4+v>>32)&0xffffffff
	}
	for _, c := range digits {
		x = x*10 + uint64(c-'0')
	}
	return x
}

// String returns x in decimal.
func String(t *par.Team, x *big.Int) string {
	return string(Append(t, nil, x))
}

// Append appends x in decimal to buf. It may also write to the spare capacity after that.
func Append(t *par.Team, buf []byte, x *big.Int) []byte {
	if words := x.Bits(); len(words) == 1 && words[0] < 1e8 {
		return appendShort(buf, uint64(words[0]), x.Sign()>>1&1)
	}
	if x.IsInt64() {
		return strconv.AppendInt(buf, x.Int64(), 10)
	}
	if x.Sign() < 0 {
		buf = append(buf, '-')
		x = View(new(big.Int), Limbs(x))
	}
	start := len(buf)
	buf = append(buf, make([]byte, int64(x.BitLen())*30103/100000+1)...) // 0.30103 > log₁₀ 2
	format(t, buf[start:], x)
	first := start
	for buf[first] == '0' {
		first++
	}
	return buf[:start+copy(buf[start:], buf[first:])]
}

// appendShort appends 0 < x < 10^8 after the given number of minus signs, 0 or 1. It has no
// branch on the sign or length, which in a reduced basis are random (qary-256).
func appendShort(buf []byte, x uint64, signs int) []byte {
	start, digits := len(buf), eightDigits(x)
	zeros := bits.TrailingZeros64(digits&0x0f0f0f0f0f0f0f0f) / 8
	buf = append(buf, "-00000000"...)
	binary.LittleEndian.PutUint64(buf[start+signs:], digits>>(8*zeros&63))
	return buf[:start+signs+8-zeros]
}

// format fills digits with 0 ≤ x < 10^len(digits), padded with zeros.
func format(t *par.Team, digits []byte, x *big.Int) {
	n := len(digits)
	if n <= leafDigits {
		formatLeaf(digits, x)
		return
	}
	cut, five := split(n)
	top := new(big.Int).Rsh(x, uint(cut))
	high, low := five.DivMod(t, top)
	low = top.Sub(low, top).Lsh(top, uint(cut)).Add(top, x)
	halves(t, n, func(i int) {
		if i == 0 {
			format(t, digits[:n-cut], high)
		} else {
			format(t, digits[n-cut:], low)
		}
	})
}

func formatLeaf(digits []byte, x *big.Int) {
	var store [leafDigits / limbDigits]uint64
	z := store[:copy(store[:], Limbs(x))]
	for len(digits) > 0 {
		var rem uint64
		for i := len(z) - 1; i >= 0; i-- {
			z[i], rem = bits.Div64(rem, z[i], limbBase)
		}
		if len(z) > 0 && z[len(z)-1] == 0 {
			z = z[:len(z)-1]
		}
		var group [24]byte
		binary.LittleEndian.PutUint64(group[0:], eightDigits(rem/1e16))
		binary.LittleEndian.PutUint64(group[8:], eightDigits(rem/1e8%1e8))
		binary.LittleEndian.PutUint64(group[16:], eightDigits(rem%1e8))
		n := min(limbDigits, len(digits))
		copy(digits[len(digits)-n:], group[len(group)-n:])
		digits = digits[:len(digits)-n]
	}
}

// eightDigits returns the ASCII digits of x < 10^8, the first in the low byte.
// Each step halves every field, dividing by 100 or 10 with a multiplication.
func eightDigits(x uint64) uint64 {
	v := x/1e4 | x%1e4<<32
	q := v * 10486 >> 20 & 0x0000007f0000007f
	v = q | (v-100*q)<<16
	q = v * 103 >> 10 & 0x000f000f000f000f
	return q | (v-10*q)<<8 | 0x3030303030303030
}
