package limit

import (
	"fmt"

	"github.com/rooster-math/rooster/intmat"
)

// maxBytes bounds the memory of a method that has a leaner alternative.
const maxBytes = 1 << 30

// Bytes returns an error that matches [intmat.ErrTooLarge] if the matrix of the
// named method needs more than maxBytes.
func Bytes(need float64, method string) error {
	if need <= maxBytes {
		return nil
	}
	return bytesError{need, method}
}

type bytesError struct {
	need   float64
	method string
}

func (e bytesError) Error() string {
	return fmt.Sprintf("too large: the method %s would need %.1f GiB for its matrix, and the limit is %d GiB; the default method needs far less",
		e.method, e.need/(1<<30), maxBytes>>30)
}

func (bytesError) Unwrap() error { return intmat.ErrTooLarge }
