package resume

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Join sorts results by their index, and checks that they are all the shards of one
// run, once each. There must be at least one.
func Join(results []*Result) error {
	type job struct {
		kind   Kind
		digest string
		inputs int
	}
	if odd, usual := misfit(results, func(l *Label) job { return job{l.Kind, l.Job, l.Inputs} }); odd != nil {
		return fmt.Errorf("%v belongs to another job than %v: the command, the input or the flags differ", odd, usual)
	}
	if odd, usual := misfit(results, func(l *Label) int { return l.Count }); odd != nil {
		return fmt.Errorf("%v belongs to another split of the job than %v", odd, usual)
	}
	if odd, usual := misfit(results, func(l *Label) string { return l.Tree }); odd != nil {
		return fmt.Errorf("%v searched another tree than %v: they were prepared apart, on different processors or by different releases; run all shards with one --plan", odd, usual)
	}
	slices.SortStableFunc(results, func(a, b *Result) int { return cmp.Compare(a.Label.Index, b.Label.Index) })
	var faults []string
	present := make([]bool, results[0].Label.Count+1)
	for i, r := range results {
		if present[r.Label.Index] && faults == nil {
			faults = append(faults, fmt.Sprintf("shard %v is repeated: in %s and in %s", r.Label.Shard, results[i-1].Name, r.Name))
		}
		present[r.Label.Index] = true
	}
	var missing []Shard
	for index := 1; index < len(present); index++ {
		if !present[index] {
			missing = append(missing, Shard{index, len(present) - 1})
		}
	}
	if len(missing) > 0 {
		faults = append(faults, Describe(missing)+" missing")
	}
	if faults != nil {
		return errors.New(strings.Join(faults, "; "))
	}
	return nil
}

// Describe returns the start of a sentence about some shards, up to its "is" or "are".
func Describe(shards []Shard) string {
	const most = 20
	if len(shards) == 1 {
		return fmt.Sprintf("shard %v is", shards[0])
	}
	var names []string
	for _, s := range shards[:min(len(shards), most)] {
		names = append(names, s.String())
	}
	if len(shards) > most {
		names = append(names, fmt.Sprintf("%d more", len(shards)-most))
	}
	last := len(names) - 1
	return fmt.Sprintf("shards %s and %s are", strings.Join(names[:last], ", "), names[last])
}

func (r *Result) String() string { return fmt.Sprintf("%s (shard %v)", r.Name, r.Label.Shard) }

// misfit returns a result that differs from most in some key, or nil, and one of those.
func misfit[K comparable](results []*Result, key func(*Label) K) (odd, usual *Result) {
	votes := map[K]int{}
	for _, r := range results {
		votes[key(&r.Label)]++
	}
	usual = slices.MaxFunc(results, func(a, b *Result) int { return cmp.Compare(votes[key(&a.Label)], votes[key(&b.Label)]) })
	if i := slices.IndexFunc(results, func(r *Result) bool { return key(&r.Label) != key(&usual.Label) }); i >= 0 {
		odd = results[i]
	}
	return odd, usual
}
