package cli

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/resume"
	"github.com/rooster-math/rooster/lattice"
)

// shortList is short without --count. Its session's Output says how far it has come.
type shortList struct {
	*shortFlags
	session *session
	in      *format.MatrixInput
	opts    *lattice.SearchOptions
}

// answer returns one that searches while it is printed. Bad input fails before the
// first vector, and so before anything leaves the printer's buffer. With a
// checkpoint the search comes first, and prints into the spool.
func (l *shortList) answer() (*answer, error) {
	s, j := l.session, l.session.job
	sharded := j.sharded() && !j.batch // and then merge makes the columns
	// A matrix without rows takes its width from the target.
	vectors := &vectorList{length: max(l.in.Matrix.Cols(), len(l.in.Target)), columns: l.columns && !sharded}
	fill := l.search
	if s.saves() && !j.onlyPlans() {
		if err := l.spool(vectors.columns); err != nil {
			return nil, err
		}
		fill = l.replay
	}
	a := new(answer)
	a.text = func(p *printer) {
		vectors.printer = p
		p.fail(fill(vectors))
		vectors.end()
		if a.stopped = s.Output.More; a.stopped {
			j.warnf("stopped at --limit %d: there are more vectors", l.limit)
		}
	}
	a.json = func(o *object) {
		a.text(o.key("vectors"))
		shells, err := shellsOf(s.Output.Theta)
		o.printer.fail(err)
		o.shells(shells)
	}
	return s.label(a, &resume.Label{Kind: resume.List, Length: vectors.length, Columns: l.columns}), nil
}

// search adds the vectors that are still to come.
func (l *shortList) search(vectors *vectorList) error {
	s, p, weight := l.session, vectors.printer, uint64(1)
	out, tally := &s.Output, s.job.json
	if l.in.Target == nil {
		weight = 2
	}
	if out.Theta == nil {
		out.Theta = map[string]uint64{}
	}
	take := func(entries []*big.Int, norm *big.Rat) bool {
		if out.More = out.Items == l.limit; out.More {
			return false
		}
		if out.Items++; tally {
			out.Theta[norm.RatString()] += weight
		}
		vectors.add(entries)
		return p.err == nil
	}
	return searchError(s.job, l.in, s.do(func(ctx context.Context) error {
		if l.in.Target != nil {
			for v, err := range lattice.CloseVectors(ctx, l.in.Matrix, l.in.Target, l.bound, l.opts) {
				if err != nil || !take(v.Entries, v.Distance) {
					return cmp.Or(err, p.err)
				}
			}
			return nil
		}
		var norm big.Rat
		for v, err := range lattice.ShortVectors(ctx, l.in.Matrix, l.wholeBound(), l.opts) {
			if err != nil || !take(v.Entries, norm.SetInt(v.Norm)) {
				return cmp.Or(err, p.err)
			}
		}
		return nil
	}))
}

// spool completes the list in the spool. Vectors that are to be columns wait there as JSON.
func (l *shortList) spool(columns bool) error {
	s, j := l.session, *l.session.job
	notation := j.notation()
	if columns {
		j.json, notation = true, "columns "+notation
	}
	w, err := s.openSpool(notation)
	if err != nil {
		return err
	}
	p := &printer{Writer: bufio.NewWriterSize(w, 1<<16), job: &j}
	s.flush = p.Flush
	if err = l.search(&vectorList{printer: p, count: s.Output.Items}); err == nil {
		err = p.Flush()
	}
	if err != nil {
		_ = s.spool.Close() // all that counts is on the disk
	}
	return err
}

// replay adds the vectors of the spool.
func (l *shortList) replay(vectors *vectorList) error {
	s := l.session
	if !vectors.columns {
		vectors.count = s.Output.Items
		return s.replay(vectors.printer)
	}
	var text bytes.Buffer // columns are held in memory in any case
	if err := s.replay(&text); err != nil {
		return err
	}
	if err := vectors.addRead(resume.NewVectorReader(&text, vectors.length), uint64(s.Output.Items)); err != nil {
		return unusable(s.job.spool(), err)
	}
	return nil
}

// addRead adds the next vectors of a JSON list.
func (l *vectorList) addRead(r *resume.VectorReader, count uint64) error {
	for ; count > 0 && l.printer.err == nil; count-- {
		v, err := r.Next()
		if err != nil {
			return err
		}
		l.add(v)
	}
	return nil
}

// notation names the way that results are printed.
func (o *options) notation() string {
	if o.json {
		return "json"
	}
	return cmp.Or(o.style, format.FPLLL).String()
}

// shellsOf sorts the counts of vectors by their norms, which are fractions in text.
func shellsOf(theta map[string]uint64) (shells []lattice.Shell, err error) {
	for text, count := range theta {
		norm, err := resume.ParseRat(text)
		if err != nil {
			return nil, err
		}
		shells = append(shells, lattice.Shell{Norm: norm, Count: count})
	}
	slices.SortFunc(shells, func(a, b lattice.Shell) int { return a.Norm.Cmp(b.Norm) })
	return shells, nil
}
