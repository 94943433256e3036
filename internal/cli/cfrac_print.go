package cli

import (
	"cmp"
	"errors"
	"io"
	"iter"
	"math/big"
	"os/signal"
	"runtime"
	"slices"
	"syscall"

	"github.com/rooster-math/rooster/cfrac"
	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/bigint"
)

// listing is a [cfrac.Expansion] whose terms may be computed as they are printed.
type listing struct {
	terms     iter.Seq[*big.Int]
	period    []*big.Int
	truncated bool
}

// termsOf streams the terms of x until they end or p has failed.
func (p *printer) termsOf(x *cfrac.Number, opts *cfrac.Options) iter.Seq[*big.Int] {
	return func(yield func(*big.Int) bool) {
		for a, err := range cfrac.Terms(p.job.ctx, x, opts) {
			if p.fail(err); p.err != nil || !yield(a) {
				return
			}
		}
	}
}

// held returns the answer for an expansion that is in memory.
func (f *cfracFlags) held(j *job, e *cfrac.Expansion) (*answer, error) {
	if j.style == format.CSV && len(e.Period) > 0 && !f.convergents {
		return nil, errors.New("--format csv cannot mark a period: pass --terms")
	}
	return f.answer(func(*printer) listing { return listing{slices.Values(e.Terms), e.Period, e.Truncated} }), nil
}

func (f *cfracFlags) answer(list func(*printer) listing) *answer {
	// Convergents reach the end of the first period, unless --terms says how far.
	convergents := func(l listing) iter.Seq2[*big.Int, *big.Int] {
		if f.terms == 0 {
			return cfrac.Convergents(slices.Values(append(slices.Collect(l.terms), l.period...)))
		}
		return cfrac.Convergents(l.terms)
	}
	return &answer{
		text: func(p *printer) {
			if !f.convergents {
				p.expansion(list(p))
				return
			}
			for num, den := range convergents(list(p)) {
				if p.convergent(num, den); p.err != nil {
					return
				}
			}
		},
		json: func(o *object) {
			l := list(o.printer)
			p := o.key("terms")
			p.WriteByte('[')
			if p.joined(l.terms, `"`, `","`, `","`) > 0 {
				p.WriteByte('"')
			}
			p.WriteByte(']')
			o.bigInts("period", l.period)
			if o.bool("truncated", l.truncated); !f.convergents {
				return
			}
			o.key("convergents").WriteByte('[')
			separator := ""
			for num, den := range convergents(l) {
				if p.put(format.AppendVector(append(p.AvailableBuffer(), separator...), []*big.Int{num, den}, format.JSON)); p.err != nil {
					return
				}
				separator = ","
			}
			p.WriteByte(']')
		},
	}
}

func (p *printer) put(text []byte) {
	_, err := p.Write(text)
	p.fail(err)
}

// joined prints the terms, with the given texts before the first, the second and
// each later one, and returns their number.
func (p *printer) joined(terms iter.Seq[*big.Int], first, second, later string) (n int) {
	before := [...]string{first, second, later}
	for a := range terms {
		if p.put(bigint.Append(nil, append(p.AvailableBuffer(), before[min(n, 2)]...), a)); p.err != nil {
			break
		}
		n++
	}
	return n
}

// expansionNotation is a way to write a continued fraction.
type expansionNotation struct {
	open, second, later, close string
	periodOpen, periodClose    string
	dots                       string // after a truncated one, where the notation allows
	paired                     bool   // the terms before a period get a list of their own
}

// expansionNotations holds what each system's own function takes or returns.
var expansionNotations = map[format.Style]expansionNotation{
	format.Default:     {"[", "; ", ", ", "]", "(", ")", "...", false},
	format.LaTeX:       {"[", "; ", ", ", "]", `\overline{`, "}", `\dots`, false},
	format.Python:      {"[", ", ", ", ", "]", "[", "]", "", false},
	format.Mathematica: {"{", ", ", ", ", "}", "{", "}", "", false},
	format.FPLLL:       {"[", " ", " ", "]", "[", "]", "", true},
	format.CSV:         {second: ",", later: ","},
}

func (p *printer) expansion(l listing) {
	style := cmp.Or(expansionNotations[p.job.style], expansionNotation{"[", ", ", ", ", "]", "[", "]", "", true})
	p.WriteString(style.open)
	paired := style.paired && len(l.period) > 0
	if paired {
		p.WriteString(style.open)
	}
	n := p.joined(l.terms, "", style.second, style.later)
	if p.err != nil {
		return
	} else if paired {
		p.WriteString(style.close)
	}
	separator := [...]string{"", style.second, style.later}[min(n, 2)]
	if len(l.period) > 0 {
		p.joined(slices.Values(l.period), separator+style.periodOpen, style.later, style.later)
		p.WriteString(style.periodClose)
	} else if l.truncated && style.dots != "" {
		p.WriteString(separator + style.dots)
	}
	p.WriteString(style.close + "\n")
}

// convergent prints a line: a fraction where the style has exact ones, else a pair.
func (p *printer) convergent(num, den *big.Int) {
	open, between, end := "", "/", ""
	switch p.job.style {
	case format.FPLLL, format.Python, format.CSV:
		p.vector([]*big.Int{num, den})
		return
	case format.LaTeX:
		open, between, end = `\frac{`, "}{", "}"
	default:
	}
	text := append(bigint.Append(nil, append(p.AvailableBuffer(), open...), num), between...)
	p.wholeLine(append(bigint.Append(nil, text, den), end...))
}

// wholeLine prints text and a line break, so that a stopped listing ends with both.
func (p *printer) wholeLine(text []byte) {
	if text = append(text, '\n'); len(text) > p.Available() {
		p.fail(p.Flush())
	}
	p.put(text)
}

// endless prints terms or convergents, one a line, until the reader leaves.
// That is the expected end, so it is no failure.
func (p *printer) endless(terms iter.Seq[*big.Int], convergents bool) {
	signal.Ignore(syscall.SIGPIPE)
	lines := uint(0)
	// The first lines of a slow stream must not wait for the buffer to fill.
	flush := func() {
		if lines++; lines&(lines-1) == 0 {
			p.fail(p.Flush())
		}
	}
	if convergents {
		for num, den := range cfrac.Convergents(terms) {
			p.convergent(num, den)
			flush()
		}
	} else {
		for a := range terms {
			p.wholeLine(bigint.Append(nil, p.AvailableBuffer(), a))
			flush()
		}
	}
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	if errors.Is(p.err, syscall.EPIPE) || runtime.GOOS == "windows" && (errors.Is(p.err, windowsBrokenPipe) || errors.Is(p.err, windowsNoData)) {
		p.err = nil
		p.Reset(io.Discard)
	}
}
