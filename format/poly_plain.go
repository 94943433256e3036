package format

import "github.com/rooster-math/rooster/internal/bigint"

// plainTerms is the fast path of a polynomial's sum (BenchmarkParsePolynomial). It
// adds terms such as " - 12*x^3" to sum for as long as the start of another such
// term follows, and leaves everything else to the grammar.
func (p *polyParser) plainTerms(sum polySum) polySum {
	const exponentDigits = 6 // so that the degree is within the limit
	text, name := p.text, p.result.Variable
	negative, start := plainSign(text, p.pos)
	for start > 0 && name != "" && p.exponents == 0 && len(sum.terms) < maxLooseTerms {
		end := digitsEnd(text, start)
		caret := end + 1 + len(name)
		if caret+2 >= len(text) || text[end] != '*' || string(text[end+1:caret]) != name {
			break
		}
		if text[caret] == '*' && text[caret+1] == '*' {
			caret++
		} else if text[caret] != '^' {
			break
		}
		stop := digitsEnd(text, caret+1)
		nextNegative, next := plainSign(text, stop)
		if stop == caret+1 || stop-caret-1 > exponentDigits || next == 0 {
			break
		}
		p.team.Check()
		m := p.integerOf(text[start:end]).terms[0]
		if negative != sum.negative {
			m.num.Neg(m.num)
		}
		m.exp = int(smallValue(text[caret+1:stop])) - sum.shift
		sum.terms = append(sum.terms, m)
		p.pos, negative, start = stop, nextNegative, next
	}
	return sum
}

// plainSign returns the offset of the digit after a sign at text[i], which may have
// a space on either side, or 0 if there is no such sign and digit.
func plainSign(text []byte, i int) (negative bool, digit int) {
	if i+3 >= len(text) {
		return false, 0
	}
	if text[i] == ' ' {
		i++
	}
	sign := text[i]
	if i++; text[i] == ' ' {
		i++
	}
	if sign != '+' && sign != '-' || !isDigit(text[i]) {
		return false, 0
	}
	return sign == '-', i
}

// integerOf returns a new number with the given digits.
func (e *expander) integerOf(digits []byte) polySum {
	if len(digits) <= 9 {
		return e.small(smallValue(digits), 0)
	}
	n, _ := bigint.Parse(e.team, digits)
	return constantSum(n, bigOne)
}

// smallValue returns the value of at most nine digits.
func smallValue(digits []byte) (n uint32) {
	for _, c := range digits {
		n = 10*n + uint32(c-'0')
	}
	return n
}
