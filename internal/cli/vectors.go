package cli

import (
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/intmat"
)

// maxHeldEntries bounds a listing that cannot stream. It takes about 1.5 GB.
const maxHeldEntries = 1 << 24

// vectorList prints vectors of one length. As rows they stream; as columns they
// make one matrix, which must wait for the last of them.
type vectorList struct {
	printer *printer
	length  int
	columns bool
	count   int
	held    [][]*big.Int
}

// add takes the next vector, which the caller must not change afterwards.
func (l *vectorList) add(v []*big.Int) {
	p := l.printer
	switch l.count++; {
	case l.columns && l.count*l.length > maxHeldEntries:
		p.fail(fmt.Errorf("%w: columns are held until the last, and these have over %d entries; pass --limit, or list rows", errLimit, maxHeldEntries))
	case l.columns:
		l.held = append(l.held, v)
	case p.job.json:
		before := byte(',')
		if l.count == 1 {
			before = '['
		}
		_, err := p.Write(format.AppendVector(append(p.AvailableBuffer(), before), v, format.JSON))
		p.fail(err)
	default:
		p.vector(v)
	}
}

// end prints what is left.
func (l *vectorList) end() {
	switch p := l.printer; {
	case p.err != nil:
	case l.columns:
		m := intmat.New(0, l.length)
		if l.count > 0 {
			m, _ = intmat.FromRows(l.held) // they have one length
		}
		if p.job.json {
			p.matrixAs(format.JSON, m, true)
		} else {
			p.matrix(m, true)
		}
	case p.job.json && l.count == 0:
		p.WriteString("[]")
	case p.job.json:
		p.WriteByte(']')
	}
}

// readVector reads the vector that arg names or spells. The flags that cut a
// table to size belong to the main input, and do not apply.
func readVector(j *job, arg string) ([]*big.Rat, error) {
	opts := &format.ReadOptions{Threads: j.threads}
	if j.from == format.Table {
		opts.From = j.from
	}
	in, err := readArgument(j, arg, func(text []byte) (*format.VectorInput, error) { return format.ParseVector(j.ctx, text, opts) })
	if err != nil {
		return nil, err
	}
	j.readerNotes(in.Notes)
	return in.Vector, nil
}
