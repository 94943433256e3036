// Package limit refuses shapes whose work could not fit in memory, which would
// end the caller's program.
package limit

import (
	"fmt"

	"github.com/rooster-math/rooster/intmat"
)

// MaxSquare bounds the side of a square matrix that a computation builds for
// itself, such as a transform. At this side it takes 8 GiB.
const MaxSquare = 1 << 14

// Rows returns an error that matches [intmat.ErrTooLarge] if m, which may be nil,
// has more than MaxSquare rows. The purpose needs a square matrix of that side.
func Rows(m *intmat.Matrix, purpose string) error {
	if m == nil || m.Rows() <= MaxSquare {
		return nil
	}
	return squareError{m.Rows(), purpose}
}

// Columns is [Rows] for the columns.
func Columns(m *intmat.Matrix, purpose string) error {
	if m == nil || m.Cols() <= MaxSquare {
		return nil
	}
	return squareError{m.Cols(), purpose}
}

type squareError struct {
	side    int
	purpose string
}

func (e squareError) Error() string {
	return fmt.Sprintf("too large: %s would need a %d×%d matrix, and the limit is %d×%d", e.purpose, e.side, e.side, MaxSquare, MaxSquare)
}

func (squareError) Unwrap() error { return intmat.ErrTooLarge }
