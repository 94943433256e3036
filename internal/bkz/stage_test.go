package bkz

import (
	"encoding/json"
	"math/big"
	"testing"

	"github.com/rooster-math/rooster/internal/certify"
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/reduce"
)

func TestRestsWithinToursResumeToTheSameBasis(t *testing.T) {
	if testing.Short() {
		t.Skip("makes many tours")
	}
	const n = 44
	source, goal := gen.New(1), certify.NewGoal(big.NewRat(99, 100), big.NewRat(51, 100))
	start, err := reduce.Reduce(nil, gso.Form{M: dyadic.FromInts(n, n, source.QAry(n, 1, source.Prime(10*n)).At)}, reduce.Options{Goal: goal})
	if err != nil {
		t.Fatal(err)
	}
	for name, work := range map[string]func(*Basis){
		"Reduce":  func(b *Basis) { b.Reduce(nil, 32, 2, false) },
		"Prepare": func(b *Basis) { b.Prepare(nil, func() float64 { return b.ShortestCost(nil, 1) }) },
	} {
		var resumed []*Basis
		whole, within := New(start.Form, goal), 0
		whole.restWork = 3e4
		whole.Rest = func(s Stage, kept *Exact) {
			var saved Stage
			if text, err := json.Marshal(s); err != nil || json.Unmarshal(text, &saved) != nil || saved.Check(n) != nil {
				t.Fatalf("%s: cannot save %v", name, s)
			}
			if s.At > 0 {
				b := New(whole.Form, goal)
				b.restWork = whole.restWork
				b.Resume(saved, kept)
				resumed, within = append(resumed, b), within+1
			}
		}
		if work(whole); within < 3 {
			t.Fatalf("%s rested %d times within a tour", name, within)
		}
		for _, b := range []*Basis{resumed[0], resumed[within/2], resumed[within-1]} {
			if work(b); !dyadic.Sub(nil, b.Form.M, whole.Form.M).IsZero() {
				t.Errorf("%s ends on another basis if it is resumed", name)
			}
		}
	}
}
