package format

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

// WriteOptions adjusts [WriteMatrix]. A nil pointer or zero field means the default.
type WriteOptions struct {
	Style     Style
	Transpose bool // write the transpose
	Threads   int  // default: all cores
}

// layout is the text around the entries of a matrix in one style.
type layout struct {
	open, betweenEntries, betweenRows, close string
}

// WriteMatrix writes m to w, with no line break at the end. Entries are
// converted in parallel and written in large blocks, so w needs no buffer.
//
// [ParseMatrix] reads the text back; [Table] and [FLINT] may have to be named.
// A list of no rows cannot say how many columns there are, and a table with no
// entries is a comment that gives its sizes. A nil m is the 0×0 matrix.
func WriteMatrix(ctx context.Context, w io.Writer, m *intmat.Matrix, opts *WriteOptions) error {
	opts = cmp.Or(opts, &WriteOptions{})
	if !opts.Style.valid() {
		return fmt.Errorf("%w: %v", ErrStyle, opts.Style)
	}
	m = cmp.Or(m, new(intmat.Matrix))
	rows, cols, at := m.Rows(), m.Cols(), m.At
	if opts.Transpose {
		rows, cols, at = cols, rows, func(i, j int) *big.Int { return m.At(j, i) }
	}
	if rows == 0 || cols == 0 {
		_, err := io.WriteString(w, emptyMatrix(opts.Style, rows, cols))
		return err
	}
	l := layoutOf(opts.Style, rows, cols)
	return par.Run(ctx, opts.Threads, func(team *par.Team) error {
		bounds := split(rows, cols, at)
		pieces := len(bounds) - 1
		blocks := make([][]byte, min(pieces, 16*team.Threads()))
		for first := 0; first < pieces; first += len(blocks) {
			round := blocks[:min(len(blocks), pieces-first)]
			team.For(len(round), func(b int) {
				text := slices.Grow(round[b][:0], min(pieceBytes/4, 8*rows*cols))
				for p := bounds[first+b]; p != bounds[first+b+1]; p = p.next(cols) {
					text = bigint.Append(team, append(text, l.before(p)...), at(p.row, p.col))
				}
				if first+b == pieces-1 {
					text = append(text, l.close...)
				}
				round[b] = text
			})
			for _, text := range round {
				if _, err := w.Write(text); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// cellIndex is the place of an entry.
type cellIndex struct{ row, col int }

func (p cellIndex) next(cols int) cellIndex {
	if p.col+1 == cols {
		return cellIndex{p.row + 1, 0}
	}
	return cellIndex{p.row, p.col + 1}
}

// split cuts the entries, row by row, into pieces of about pieceBytes of text, and
// returns their bounds from the first entry to past the last.
func split(rows, cols int, at func(i, j int) *big.Int) []cellIndex {
	bounds, total := []cellIndex{{}}, 0
	for p := bounds[0]; p.row < rows; {
		total += 4 + 20*len(at(p.row, p.col).Bits())
		if p = p.next(cols); total >= pieceBytes || p.row == rows {
			bounds, total = append(bounds, p), 0
		}
	}
	return bounds
}

// before returns the text ahead of an entry.
func (l *layout) before(p cellIndex) string {
	switch {
	case p == cellIndex{}:
		return l.open
	case p.col == 0:
		return l.betweenRows
	}
	return l.betweenEntries
}

// layoutOf returns the layout of a matrix that has entries.
func layoutOf(style Style, rows, cols int) layout {
	switch style {
	case PARI: // on one line, as gp reads no further; [1, 2] alone would be a vector
		switch {
		case rows == 1 && cols == 1:
			return layout{"Mat(", "", "", ")"}
		case rows == 1:
			return layout{"Mat([", ", ", "", "])"}
		}
		return layout{"[", ", ", "; ", "]"}
	case Python:
		return layout{"[[", ", ", "],\n [", "]]"}
	case Sage:
		return layout{fmt.Sprintf("matrix(ZZ, %d, %d, [\n[", rows, cols), ", ", "],\n[", "]])"}
	case Mathematica:
		return layout{"{{", ", ", "},\n {", "}}"}
	case Magma:
		return layout{fmt.Sprintf("Matrix(Integers(), %d, %d, [\n", rows, cols), ", ", ",\n", "])"}
	case CSV:
		return layout{"", ",", "\n", ""}
	case LaTeX:
		open := "\\begin{pmatrix}\n"
		if cols > 10 { // amsmath's default limit
			open = fmt.Sprintf("\\setcounter{MaxMatrixCols}{%d}\n%s", cols, open)
		}
		return layout{open, " & ", " \\\\\n", "\n\\end{pmatrix}"}
	case JSON:
		return layout{`[["`, `","`, `"],["`, `"]]`}
	case Table:
		return layout{"", " ", "\n", ""}
	case FLINT:
		return layout{fmt.Sprintf("%d %d  ", rows, cols), " ", " ", ""}
	}
	return layout{"[[", " ", " ]\n[", " ]\n]"}
}

// emptyMatrix returns the text of a matrix that has no entries.
func emptyMatrix(style Style, rows, cols int) string {
	list := func(open, separator, close string) string {
		return open + strings.TrimSuffix(strings.Repeat(open+close+separator, rows), separator) + close
	}
	switch style {
	case PARI:
		return fmt.Sprintf("matrix(%d, %d)", rows, cols)
	case Python, JSON:
		return list("[", ",", "]")
	case Sage:
		return fmt.Sprintf("matrix(ZZ, %d, %d, [])", rows, cols)
	case Mathematica:
		return list("{", ",", "}")
	case Magma:
		return fmt.Sprintf("Matrix(Integers(), %d, %d, [])", rows, cols)
	case CSV, Table:
		return fmt.Sprintf(emptyTableText, rows, cols)
	case LaTeX:
		return "\\begin{pmatrix}\n\\end{pmatrix}"
	case FLINT:
		return fmt.Sprintf("%d %d  ", rows, cols)
	}
	return list("[", "\n", "]")
}
