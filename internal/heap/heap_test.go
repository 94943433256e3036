package heap

import (
	"runtime/debug"
	"testing"
)

func TestMakeLeavesNoPileOfGarbage(t *testing.T) {
	const size = 8 << 20
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	peak := func() (most uint64) {
		debug.FreeOSMemory()
		for range 12 {
			if len(Make[byte](size)) != size {
				t.Fatal("wrong length")
			}
			objects, free := sizes()
			most = max(most, objects+free)
		}
		return most
	}
	if most := peak(); most < 12*size {
		t.Errorf("an unmanaged heap was collected: its peak is %d", most)
	}
	managed.Store(true)
	defer managed.Store(false)
	if most := peak(); most > leastCeiling {
		t.Errorf("a managed heap reached %d bytes", most)
	}
}
