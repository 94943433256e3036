package resume

import (
	"fmt"
	"strconv"
	"strings"
)

// MaxShards is more than a plan has spans, and than Slurm's arrays have tasks.
const MaxShards = 1 << 22

// Shard is part Index of Count, from 1. The zero value is the unsplit whole.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

// ParseShard reads "I/N".
func ParseShard(text string) (s Shard, err error) {
	index, count, _ := strings.Cut(text, "/")
	if s.Index, err = strconv.Atoi(index); err == nil {
		s.Count, err = strconv.Atoi(count)
	}
	if err != nil || !s.valid() {
		return Shard{}, fmt.Errorf("expected I/N, such as 3/8, with 1 ≤ I ≤ N ≤ %d", MaxShards)
	}
	return s, nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

func (s Shard) valid() bool { return 1 <= s.Index && s.Index <= s.Count && s.Count <= MaxShards }

// Has reports whether the input of a batch with that number, from 0, is the shard's.
func (s Shard) Has(input int) bool { return s.Count == 0 || input%s.Count == s.Index-1 }
