package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/resume"
)

// defaultInterval is the time between checkpoints.
const defaultInterval = time.Minute

// splitFlags holds the flags that save a run or split it. A batch takes them for
// its lines, and otherwise they belong to the one search.
type splitFlags struct {
	checkpoint string
	interval   time.Duration // 0 unless given
	shard      resume.Shard
	plan       string
	nodes      bool
}

func (f *splitFlags) declare(flags *pflag.FlagSet, c *command) {
	when := func(always bool) string {
		if always {
			return ""
		}
		return "with --batch, "
	}
	parsedVar(flags, &f.checkpoint, "checkpoint", "", when(c.resumes)+"save the work in `FILE`, and resume from it", parseFileName)
	parsedVar(flags, &f.interval, "checkpoint-every", "60s", "the `TIME` between checkpoints", parseInterval)
	parsedVar(flags, &f.shard, "shard", "", when(c.splits)+"do only part `I/N`, for merge to join", resume.ParseShard)
	if c.splits {
		parsedVar(flags, &f.plan, "plan", "", "share the shards' preparation in `FILE`; without --shard, only write it", parseFileName)
		flags.BoolVar(&f.nodes, "nodes", false, "say on standard error how many nodes this run visited")
	}
}

func parseFileName(text string) (string, error) {
	if text == "-" {
		return "", errors.New("expected the name of a file")
	}
	return nonEmpty(text)
}

func parseInterval(text string) (time.Duration, error) {
	d, err := parseTimeout(text)
	if err == nil && d == 0 {
		err = errors.New("expected a time above 0")
	}
	return d, err
}

func (f *splitFlags) sharded() bool { return f.shard.Count > 0 }

// onlyPlans reports whether the run is to write a plan and search nothing.
func (f *splitFlags) onlyPlans() bool { return f.plan != "" && !f.sharded() }

func (f *splitFlags) spool() string { return f.checkpoint + ".spool" }

// checkSplit refuses those flags where they do not apply.
func (o *options) checkSplit(c *command) error {
	switch {
	case o.interval != 0 && o.checkpoint == "":
		return errors.New("--checkpoint-every needs --checkpoint")
	case o.batch && (o.plan != "" || o.nodes):
		return errors.New("--plan and --nodes belong to one search, not to --batch")
	case !o.batch && o.checkpoint != "" && !c.resumes:
		return errors.New("this command takes --checkpoint only with --batch")
	case !o.batch && o.sharded() && !c.splits:
		return errors.New("this command takes --shard only with --batch")
	case !o.batch && o.sharded() && o.style != format.Default:
		return errors.New("a shard prints JSON: pass --format to merge instead")
	case o.onlyPlans() && o.output != "":
		return errors.New("--plan without --shard writes only the plan, and nothing for -o")
	}
	o.json = o.json || o.sharded() && !o.batch
	names := []string{o.output, o.plan}
	if o.checkpoint != "" {
		names = append(names, o.checkpoint, o.spool())
	}
	seen := map[string]bool{}
	for _, name := range names {
		if path, err := filepath.Abs(name); err == nil && name != "" {
			if seen[path] {
				return fmt.Errorf("%s is given for two purposes", name)
			}
			seen[path] = true
		}
	}
	return nil
}
