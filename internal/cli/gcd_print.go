package cli

import (
	"math/big"
	"strconv"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/quadratic"
)

// coordinatesHeader heads a table with a row for each element a + b·w.
const coordinatesHeader = "a,b"

// halfIntegral reports whether w is (1+√d)/2, and not √d.
func halfIntegral(d int64) bool { return d&3 == 1 }

func coordinates(x quadratic.Element) []*big.Int { return []*big.Int{x.A, x.B} }

// ringElements adds an array of two elements' coordinates.
func (o *object) ringElements(key string, xs [2]quadratic.Element) {
	o.key(key).array(len(xs), func(i int) { o.printer.Write(format.AppendVector(nil, coordinates(xs[i]), format.JSON)) })
}

// ringElements prints one element, or a list. The default style gives each its
// own line, unless they generate an ideal.
func (p *printer) ringElements(d int64, xs []quadratic.Element, ideal bool) {
	style, open, between, end := p.job.style, "[", ", ", "]"
	switch {
	case style == format.CSV:
		open, between, end = coordinatesHeader+"\n", "\n", ""
	case len(xs) == 1 || style == format.Default && !ideal:
		open, between, end = "", "\n", ""
	case style == format.Default:
		open, end = "(", ")"
	case style == format.FPLLL:
		between = " "
	case style == format.Mathematica:
		open, end = "{", "}"
	case style == format.LaTeX:
		open, end = `\left(`, `\right)`
	}
	p.WriteString(open)
	for i, x := range xs {
		if i > 0 {
			p.WriteString(between)
		}
		p.Write(appendRingElement(nil, d, x, style))
	}
	p.linef("%s", end)
}

// appendRingElement uses the style's exact square root if it has one. PARI/GP and
// Magma have none, and get w, which is their own generator of the ring.
func appendRingElement(text []byte, d int64, x quadratic.Element, style format.Style) []byte {
	number, times := strconv.FormatInt(d, 10), "*"
	var root string
	switch style {
	case format.FPLLL, format.Python, format.CSV:
		return format.AppendVector(text, coordinates(x), style)
	case format.Sage:
		root = "sqrt(" + number + ")"
	case format.Mathematica:
		root = "Sqrt[" + number + "]"
	case format.LaTeX:
		root, times = `\sqrt{`+number+"}", ""
	}
	switch {
	case d == -1 && (style == format.Default || style == format.LaTeX):
		root = "i"
	case d == -1 && style != format.Magma:
		root = "I"
	case root == "":
		return appendBinomial(text, x.A, x.B, times, "w")
	}
	if !halfIntegral(d) {
		return appendBinomial(text, x.A, x.B, times, root)
	}
	if x.B.Bit(0) == 0 {
		half := new(big.Int).Rsh(x.B, 1)
		return appendBinomial(text, new(big.Int).Add(x.A, half), half, times, root)
	}
	open, end := "(", ")/2"
	if style == format.LaTeX {
		open, end = `\frac{`, "}{2}"
	}
	trace := new(big.Int).Lsh(x.A, 1)
	return append(appendBinomial(append(text, open...), trace.Add(trace, x.B), x.B, times, root), end...)
}

// appendBinomial appends a + b·name, without a term of 0 or a factor of 1.
func appendBinomial(text []byte, a, b *big.Int, times, name string) []byte {
	switch {
	case b.Sign() == 0:
		return bigint.Append(nil, text, a)
	case a.Sign() != 0 && b.Sign() > 0:
		text = append(bigint.Append(nil, text, a), " + "...)
	case a.Sign() != 0:
		text = append(bigint.Append(nil, text, a), " - "...)
	case b.Sign() < 0:
		text = append(text, '-')
	}
	if b.BitLen() > 1 {
		text = append(bigint.Append(nil, text, new(big.Int).Abs(b)), times...)
	}
	return append(text, name...)
}
