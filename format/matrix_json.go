package format

import "slices"

// matrixKeys are those under which the rooster command prints its main result.
// The key "transform" is that only where it stands alone.
var matrixKeys = []string{`"basis"`, `"gram"`, `"vectors"`, `"vector"`, `"invariants"`, `"relation"`}

// object reads the main matrix or vector of a JSON object.
func (p *matrixParser) object() (err error) {
	open, seen, transform := p.pos, false, 0
	p.pos++
	for p.peekAfterSpace() == '"' {
		start := p.pos
		p.skipString()
		key := string(p.text[start:p.pos])
		if p.skipSpace(); !p.accept(':') {
			return p.expected("a colon")
		}
		if p.skipSpace(); key == `"transform"` {
			transform = p.pos
		}
		switch {
		case !slices.Contains(matrixKeys, key):
			err = p.skipValue()
		case seen:
			err = p.errorf(start, "the object holds a second %s under %s: keep one", p.subject(), key)
		default:
			seen, p.in.Gram = true, key == `"gram"`
			err = p.lists()
		}
		if err != nil {
			return err
		}
		if p.skipSpace(); !p.accept(',') {
			break
		}
	}
	if err := p.close(open); err != nil || seen {
		return err
	}
	if transform == 0 {
		return p.errorf(open, `the object has no key "basis" or "gram", nor another that holds a %s`, p.subject())
	}
	end := p.pos
	p.pos = transform
	err = p.lists()
	p.pos = end
	return err
}

func (p *matrixParser) skipString() {
	for p.pos++; !p.atEnd() && !p.accept('"'); {
		p.accept('\\')
		p.pos = min(p.pos+1, len(p.text))
	}
}

// skipValue passes over a JSON value, checking no more than its nesting.
func (p *matrixParser) skipValue() error {
	for depth := 0; !p.atEnd(); {
		switch p.peek() {
		case '"':
			p.skipString()
			continue
		case '[', '{':
			if depth++; depth > maxBrackets {
				return p.tooDeep(p.pos)
			}
		case ']', '}':
			if depth--; depth < 0 {
				return nil
			}
		case ',':
			if depth == 0 {
				return nil
			}
		}
		p.pos++
	}
	return nil
}
