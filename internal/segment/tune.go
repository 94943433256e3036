package segment

import (
	"os"
	"strconv"
	"sync/atomic"
)

var Stats struct{ Swaps, Sweeps, Settles, Rounds, Steps, Aborts atomic.Int64 }

func Tune(name string, v float64) float64 {
	if x, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return x
	}
	return v
}

var (
	MaxGrowth = float64(int(1) << int(Tune("GROW", 24)))
	leafRank  = int(Tune("LEAF", 48))
	sweepRank = int(Tune("SWEEP", 160))
	sweepWork = Tune("WORK", 0.1)
	parts     = int(Tune("PARTS", 4))
	minBlock  = int(Tune("MINB", 32))
	rough     = Tune("ROUGH", 0.3)
)
var accRank = int(Tune("ACC", 160))
