package par

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"time"
)

func TestNestedLoopsRunEachIterationOnce(t *testing.T) {
	var counts [40][1000]atomic.Int32
	err := Run(context.Background(), 0, func(team *Team) error {
		team.For(len(counts), func(i int) {
			team.Ranges(len(counts[i]), 1+i, func(lo, hi int) {
				if lo%(1+i) != 0 {
					t.Errorf("a range starts at %d, with a grain of %d", lo, 1+i)
				}
				for j := lo; j < hi; j++ {
					counts[i][j].Add(1)
				}
			})
		})
		return nil
	})
	for i := range counts {
		for j := range counts[i] {
			if got := counts[i][j].Load(); got != 1 || err != nil {
				t.Fatalf("iteration (%d, %d) ran %d times; error %v", i, j, got, err)
			}
		}
	}
}

func TestCancellationUnwindsAllThreads(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	err := Run(ctx, 0, func(team *Team) error {
		team.For(4, func(int) {
			for cancel(); ; {
				team.Check()
			}
		})
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if r := recover(); r != "fault" {
			t.Errorf("recovered %v", r)
		}
	}()
	t.Error(Run(context.Background(), 0, func(team *Team) error {
		team.Both(func() {}, func() { panic("fault") })
		return nil
	}))
}

func TestPartsAndFillersRunOnce(t *testing.T) {
	var parts, fillers [100]atomic.Int32
	err := Run(t.Context(), 0, func(team *Team) error {
		f := team.Fill(len(fillers), func(i int) { fillers[i].Add(1) })
		team.Parts(len(parts), func(i int) { parts[i].Add(1) })
		f.Finish()
		f.Finish()
		return nil
	})
	for i := range parts {
		if err != nil || parts[i].Load() != 1 || fillers[i].Load() != 1 {
			t.Fatalf("iteration %d ran %d and %d times: %v", i, parts[i].Load(), fillers[i].Load(), err)
		}
	}
}

func TestNoFillerOutlivesAPanic(t *testing.T) {
	var running atomic.Int32
	defer func() {
		if r := recover(); r != "main" || running.Load() != 0 {
			t.Errorf("recovered %v with %d fillers running", r, running.Load())
		}
	}()
	_ = Run(t.Context(), 0, func(team *Team) error {
		f := team.Fill(4, func(int) {
			running.Add(1)
			time.Sleep(3 * time.Millisecond)
			running.Add(-1)
		})
		defer f.Finish()
		time.Sleep(time.Millisecond)
		panic("main")
	})
}

func TestOnceWaitsForTheFirstCall(t *testing.T) {
	err := Run(t.Context(), 0, func(team *Team) error {
		for range 20 {
			var once Once
			calls := 0
			team.For(8, func(int) {
				once.Do(func() {
					time.Sleep(100 * time.Microsecond)
					calls++
				})
				if calls != 1 {
					t.Errorf("Do returned after %d calls", calls)
				}
			})
		}
		return nil
	})
	if err != nil {
		t.Error(err)
	}
}
