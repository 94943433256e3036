package format

import "bytes"

// displayedRows reads a list that holds no lists. If that is one row, more may
// follow, as Sage, Magma, PARI and Maple display them.
func (p *matrixParser) displayedRows(pari bool) error {
	open := p.pos
	if err := p.lists(); err != nil || p.rows != 1 {
		return err
	}
	wrapped, spaced := p.spansLines(open), false
	for {
		end := p.pos
		p.skipComma()
		// Maple puts empty brackets between the rows, and a name beside the middle line.
		ahead := p.scanner
		if ahead.skipPrompts(); ahead.acceptText("[ ") {
			if ahead.skipBlanks(); ahead.accept(']') {
				p.pos, spaced = ahead.pos, true
				continue
			}
		}
		if ahead = p.scanner; spaced {
			ahead.skipPrompts()
		}
		if ahead.peek() != p.text[open] {
			break
		}
		pari = pari || p.rows == 1 && p.separator == ' ' && bytes.Count(p.text[end:p.pos], []byte("\n")) == 2
		p.pos = ahead.pos
		if err := p.bracketedRow(); err != nil {
			return err
		}
	}
	if p.atEllipsis() {
		return p.badEntry(p.pos)
	}
	if wrapped && p.rows == 1 && p.separator == ' ' && p.opts.From == Default && !p.isVector {
		return p.errorf(open, "this bracket spans lines, which may be one row or several: bracket each row, or pass --from fplll for one row")
	}
	if pari {
		p.noteOrientation()
	}
	return nil
}

// frame is a pair of tall brackets: the pieces of the top, a middle and the bottom line.
type frame [3]struct{ left, right string }

var frames = [...]frame{
	{{"⎡", "⎤"}, {"⎢", "⎥"}, {"⎣", "⎦"}}, // SymPy's
	{{"⎛", "⎞"}, {"⎜", "⎟"}, {"⎝", "⎠"}}, // Sage's
}

// atFrame returns the frame of which a left piece comes next, or nil.
func (p *matrixParser) atFrame() *frame {
	ahead := p.scanner
	for i := range frames {
		for _, piece := range frames[i] {
			if ahead.acceptText(piece.left) {
				return &frames[i]
			}
		}
	}
	return nil
}

// framedRows reads the rows between tall brackets, from their top to their bottom.
func (p *matrixParser) framedRows() error {
	f := p.atFrame()
	top, middle, bottom := f[0], f[1], f[2]
	if !p.acceptText(top.left) {
		return p.errorf(p.pos, "the top of the %s is missing: its first line starts with %s", p.subject(), top.left)
	}
	p.drawn = true
	for piece := top; ; {
		start := p.pos
		n, err := p.entries(nil)
		switch {
		case err != nil:
			return err
		case p.atEllipsis():
			return p.badEntry(p.pos)
		case !p.acceptText(piece.right):
			return p.expected("the closing " + piece.right)
		case n > 0:
			if err := p.endRow(start, n); err != nil {
				return err
			}
		}
		if piece == bottom {
			return nil
		}
		if p.skipPrompts(); p.acceptText(middle.left) {
			piece = middle
		} else if piece = bottom; !p.acceptText(bottom.left) {
			return p.expected("the next line of the " + p.subject() + ", which starts with " + middle.left + " or " + bottom.left)
		}
	}
}
