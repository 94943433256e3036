package format

// angles reads Maple's angle brackets. In them a comma stacks and a bar sets side
// by side, and a semicolon ends a row whose entries have commas.
func (p *matrixParser) angles() error {
	open, nested := p.pos, p.inside() == '<'
	p.pos++
	var between byte // the groups
	for {
		p.skipEmptyRows()
		start := p.pos
		n, within, err := p.angleGroup(nested)
		if err != nil {
			return err
		}
		next := p.peekAfterSpace()
		more := next == '|' || next == ',' || next == ';' && !nested
		if more && between == 0 {
			between = next
		}
		if more && next != between || within != 0 && within == between {
			return p.errorf(p.pos, "these brackets hold neither rows nor columns: write <<a|b>,<c|d>> or <<a,c>|<b,d>>")
		}
		p.in.transposed = between == '|' || between == 0 && within == ','
		if p.atEnd() {
			break
		}
		if err := p.endRow(start, n); err != nil {
			return err
		}
		if !more {
			break
		}
		p.pos++
	}
	return p.close(open)
}

// angleGroup reads a row or column, which has brackets of its own if nested is
// set. It returns the number of entries, and their separator if there are several.
func (p *matrixParser) angleGroup(nested bool) (n int, separator byte, err error) {
	open := p.pos
	if nested && !p.accept('<') {
		return 0, 0, p.expected("<")
	}
	for runs := 1; ; runs++ {
		k, err := p.entries(nil)
		switch n += k; {
		case err != nil:
			return 0, 0, err
		case k == 0:
			return 0, 0, p.badEntry(p.pos)
		case runs > 1 && n > runs:
			return 0, 0, p.errorf(open, "these brackets hold both commas and bars: write <<a|b>,<c|d>> or <<a,c>|<b,d>>")
		case runs > 1:
			separator = '|'
		case k > 1:
			separator = ','
		}
		if !nested {
			return n, separator, nil
		}
		if !p.accept('|') {
			return n, separator, p.close(open)
		}
	}
}
