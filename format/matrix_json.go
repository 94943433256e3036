package format

// object reads the matrix under the key "basis" or "gram" of a JSON object.
func (p *matrixParser) object() error {
	open, seen := p.pos, false
	p.pos++
	for p.peekAfterSpace() == '"' {
		start := p.pos
		p.skipString()
		key := string(p.text[start:p.pos])
		if p.skipSpace(); !p.accept(':') {
			return p.expected("a colon")
		}
		p.skipSpace()
		switch {
		case key != `"basis"` && key != `"gram"`:
			p.skipValue()
		case seen:
			return p.errorf(start, "the object holds a second matrix under %s: keep one", key)
		default:
			seen, p.in.Gram = true, key == `"gram"`
			if err := p.lists(false); err != nil {
				return err
			}
		}
		if p.skipSpace(); !p.accept(',') {
			break
		}
	}
	if err := p.close(open); err != nil {
		return err
	}
	if !seen {
		return p.errorf(open, `the object has no key "basis" or "gram"`)
	}
	return nil
}

func (p *matrixParser) skipString() {
	for p.pos++; !p.atEnd() && !p.accept('"'); {
		p.accept('\\')
		p.pos = min(p.pos+1, len(p.text))
	}
}

// skipValue passes over a JSON value, checking no more than its nesting.
func (p *matrixParser) skipValue() {
	for depth := 0; !p.atEnd(); {
		switch p.peek() {
		case '"':
			p.skipString()
			continue
		case '[', '{':
			depth++
		case ']', '}':
			if depth--; depth < 0 {
				return
			}
		case ',':
			if depth == 0 {
				return
			}
		}
		p.pos++
	}
}
