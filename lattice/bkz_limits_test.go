package lattice_test

import (
	"math"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/lattice"
)

func TestBKZSaysWhatEndedIt(t *testing.T) {
	if testing.Short() {
		t.Skip("makes many tours")
	}
	s := gen.New(4)
	b := s.QAry(70, 35, s.Prime(20))
	run := func(opts lattice.BlockOptions) (tours int, goalMet bool) {
		last := ""
		opts.Progress = func(p lattice.Progress) {
			if p.Stage != last && strings.Contains(p.Stage, "tour") {
				tours, last = tours+1, p.Stage
			}
		}
		r, err := lattice.BKZ(background, b, 20, &opts)
		if err != nil {
			t.Fatal(err)
		}
		return tours, r.GoalMet
	}
	for _, autoAbort := range []bool{false, true} {
		if tours, met := run(lattice.BlockOptions{Tours: 2, AutoAbort: autoAbort}); tours != 2 || met {
			t.Errorf("a limit of 2 gave %d tours, and GoalMet is %v", tours, met)
		}
	}
	for range 10 { // until a lattice tells the two apart, as most do
		byDefault, _ := run(lattice.BlockOptions{})
		aborted, abortedMet := run(lattice.BlockOptions{Tours: math.MaxInt, AutoAbort: true})
		full, fullMet := run(lattice.BlockOptions{Tours: math.MaxInt})
		if aborted != byDefault || aborted > full || !abortedMet || !fullMet {
			t.Fatalf("%d tours by default, %d with AutoAbort (%v) and %d without (%v)", byDefault, aborted, abortedMet, full, fullMet)
		}
		if aborted < full {
			return
		}
		b = s.QAry(70, 35, s.Prime(20))
	}
	t.Error("AutoAbort never saved a tour")
}
