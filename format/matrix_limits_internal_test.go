package format

import "testing"

func TestNumbersAreCountedOnce(t *testing.T) {
	const text = "[[-12 1.5e+03],\n x1 \"7\"]]"
	for n, want := range []int{2, 6, 21, -1} {
		if got := numberAfter([]byte(text), n); got != want {
			t.Errorf("after %d numbers: offset %d, want %d", n, got, want)
		}
	}
}
