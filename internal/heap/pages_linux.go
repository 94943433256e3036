package heap

import (
	"sync"

	"golang.org/x/sys/unix"
)

const (
	// hugeSpan is how much of the heap may get huge pages, beside what [Allow] adds
	// (copp-40). They round the peak up, so the span ends below the ceiling.
	hugeSpan = 24 << 20
	hugePage = 2 << 20
	// A slice of giantBytes gets them wherever it lies (short-100MB).
	giantBytes = 64 << 20
	// chunk is the unit in which the runtime maps the heap, so all of one is mapped.
	chunk = 4 << 20
)

// advised is the range of the heap that has been marked for huge pages.
var advised struct {
	sync.Mutex
	from, to uintptr
	ended    bool
}

// adviseHugePages asks for huge pages under a new, untouched slice and after it.
// Faults of small pages took a tenth of the time of qary-256, and threads do not
// share them well. It is only advice, so its failure is ignored.
func adviseHugePages(address, bytes uintptr) {
	if bytes >= giantBytes {
		from, to := (address+hugePage-1)&^(hugePage-1), (address+bytes)&^(hugePage-1)
		madvise(from, to, unix.MADV_HUGEPAGE)
		// If the collector reads a page first, writing it then takes small ones.
		madvise(from, to, unix.MADV_POPULATE_WRITE)
	}
	advised.Lock()
	defer advised.Unlock()
	if advised.from == 0 {
		advised.from = address &^ (hugePage - 1)
		advised.to = advised.from
	}
	end := (address + bytes + chunk - 1) &^ (chunk - 1)
	if advised.ended || end <= advised.to {
		return
	}
	if end-advised.from <= hugeSpan+uintptr(allowed.Load()) {
		madvise(advised.to, end, unix.MADV_HUGEPAGE)
		advised.to = end
		return
	}
	// A heap this large returns pages, which must not come back by the megabyte.
	madvise(advised.from, advised.to, unix.MADV_NOHUGEPAGE)
	advised.ended = true
}

func madvise(from, to, advice uintptr) {
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, from, to-from, advice)
}
