// Package format reads and writes matrices, polynomials, numbers and algebraic
// expressions in the notations of other mathematical software.
//
// Readers recognise the notation by themselves and never guess at a value:
// text that has two readings gives a [SyntaxError] that names its place.
// Whatever the writers print, LaTeX aside, reads back.
package format

import (
	"errors"
	"fmt"
)

// Style is a notation. The comments show the matrix with rows 1 2 and 3 4.
type Style int

// The notations.
const (
	Default     Style = iota // when reading, any; matrices are written as FPLLL
	FPLLL                    // [[1 2 ]⏎[3 4 ]⏎], also of flatter and NTL
	PARI                     // [1, 2; 3, 4]
	Python                   // [[1, 2], [3, 4]]
	Sage                     // matrix(ZZ, 2, 2, [[1, 2], [3, 4]])
	Mathematica              // {{1, 2}, {3, 4}}
	Magma                    // Matrix(Integers(), 2, 2, [1, 2, 3, 4])
	CSV                      // 1,2⏎3,4; semicolons or tabs are read too
	LaTeX                    // a pmatrix environment; cannot be read
	JSON                     // [["1","2"],["3","4"]]
	Table                    // 1 2⏎3 4
	FLINT                    // 2 2  1 2 3 4
)

var styleNames = [...]string{
	"auto", "fplll", "pari", "python", "sage", "mathematica", "magma", "csv", "latex", "json", "table", "flint",
}

// ErrStyle reports a style that does not exist or does not suit the job.
var ErrStyle = errors.New("unsupported format")

// String returns the name of the style in lower case, and "auto" for [Default].
func (s Style) String() string {
	if !s.valid() {
		return fmt.Sprintf("Style(%d)", int(s))
	}
	return styleNames[s]
}

func (s Style) valid() bool { return s >= 0 && int(s) < len(styleNames) }
