package cli

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/internal/chart"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

// plotFlag is the value of --plot.
type plotFlag struct {
	path   string // empty unless given
	format chart.Format
}

func (f *plotFlag) declare(flags *pflag.FlagSet, subject string) {
	parsedVar(flags, f, "plot", "", "draw "+subject+" in `FILE`, which ends in .svg or .png", func(path string) (plotFlag, error) {
		format, err := chart.FormatOf(path)
		return plotFlag{path, format}, err
	})
}

// check refuses the flags that --plot cannot go with.
func (f *plotFlag) check(o *options) error {
	switch {
	case f.path == "":
	case o.batch:
		return errors.New("--plot draws one picture, so it does not go with --batch")
	case samePath(f.path, o.output):
		return errors.New("--plot and -o name the same file")
	}
	return nil
}

func samePath(a, b string) bool {
	a, errA := filepath.Abs(a)
	b, errB := filepath.Abs(b)
	return errA == nil && errB == nil && a == b
}

func curveOf(name string, p *lattice.Profile) chart.Curve {
	note := fmt.Sprintf("rank %d", p.Rank())
	if p.Rank() > 0 {
		note += fmt.Sprintf(", root Hermite factor %.5g", p.RootHermiteFactor())
	}
	return chart.Curve{Name: name, Note: note, Log2Norms: p.Log2Norms}
}

// draw writes the picture of --plot. That comes before printing, which a closed
// pipe ends with no chance to tidy up.
func (j *job) draw(curves []chart.Curve) error {
	picture, err := chart.Profiles(j.plot.format, curves)
	if err == nil {
		_, err = j.picture.Write(picture)
	}
	if err == nil {
		err = j.picture.sync()
	}
	if err != nil {
		return err
	}
	return j.picture.commit()
}

// plotChange returns the function that draws, under --plot, the profile of the
// input beside that of a reduced basis. It does not keep the input.
func (j *job) plotChange(input *intmat.Matrix, gram bool) func(name string, reduced *intmat.Matrix) error {
	if j.plot.path == "" {
		return func(string, *intmat.Matrix) error { return nil }
	}
	j.progress("orthogonalising", -1)
	opts := &lattice.ProfileOptions{Gram: gram, Threads: j.threads}
	// Any fault of the input is left for the reducer to report.
	before, inputErr := lattice.ProfileOf(j.ctx, input, opts)
	return func(name string, reduced *intmat.Matrix) error {
		var curves []chart.Curve
		switch {
		case inputErr == nil:
			curves = append(curves, curveOf("input", before))
		case errors.Is(inputErr, lattice.ErrDependent):
			j.notef("the input's rows are dependent and have no profile, so the picture shows only the result")
		default:
			return inputErr
		}
		after, err := lattice.ProfileOf(j.ctx, reduced, opts)
		if err != nil {
			return err
		}
		return j.draw(append(curves, curveOf(name, after)))
	}
}
