package cli

import (
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"os"

	"github.com/rooster-math/rooster/internal/resume"
)

// session is one search or BKZ, with its checkpoint, shard and plan if it has them.
type session struct {
	*checkpoint
	tracked bool // it has one of those, or counts its nodes
	nodes   int64
}

// openSession starts the job that describe defines, by all that its answer depends on.
func openSession(j *job, name string, describe func(resume.Digest)) (*session, error) {
	if j.batch || j.splitFlags == (splitFlags{}) {
		return &session{checkpoint: &checkpoint{job: j}}, nil
	}
	digest := resume.NewDigest()
	digest.Add("command", name)
	describe(digest)
	if j.identity != nil {
		j.identity.digest = digest.Sum()
	}
	c, err := openCheckpoint(j, digest.Sum())
	return &session{checkpoint: c, tracked: true}, err
}

func (s *session) saves() bool { return s.tracked && s.job.checkpoint != "" }

// do runs a search of package lattice: for a shard twice, the first time to plan it.
// It returns [resume.ErrPlanned] if that was all that was asked.
func (s *session) do(search func(context.Context) error) (err error) {
	j := s.job
	if !s.tracked {
		return search(j.ctx)
	}
	salvaged := j.salvaging.Load()
	j.salvaging.Store(salvaged || s.saves())
	if s.Planning {
		err = s.takePlan(search)
	}
	if err == nil {
		err = s.follow(search)
	}
	switch {
	case errors.Is(err, resume.ErrUnfit) && s.resumed:
		err = unusable(j.checkpoint, err)
	case errors.Is(err, resume.ErrUnfit):
		err = unusable(j.plan, err)
	case !s.saves():
	case err == nil:
		s.save()
	case j.ctx.Err() != nil:
		s.stop()
	}
	if j.salvaging.Store(salvaged); err == nil && !salvaged {
		err = j.ctx.Err() // or run might wait for the printing
	}
	if j.nodes {
		j.warnf("%d nodes", s.nodes)
	}
	return err
}

// follow runs the search from the state, and keeps that up to date.
func (s *session) follow(search func(context.Context) error) error {
	run := &resume.Run{State: &s.State, Plan: s.Planning}
	if s.saves() {
		run.Mark = s.mark
	}
	err := search(resume.With(s.job.ctx, run))
	s.nodes += run.Nodes
	return err
}

// takePlan moves on to the shard's part of the plan, which it makes if there is none.
func (s *session) takePlan(search func(context.Context) error) error {
	j := s.job
	plan, err := s.sharedPlan()
	if err == nil && plan == nil {
		if err = s.follow(search); errors.Is(err, resume.ErrPlanned) {
			plan, err = s.publishPlan()
		}
	}
	if err != nil {
		return err
	} else if j.onlyPlans() {
		return resume.ErrPlanned
	}
	if s.Tree, err = plan.State.Tree(); err == nil {
		s.State, s.Planning, s.resumed = plan.Part(j.shard), false, false
	}
	return err
}

func (s *session) planHeader() resume.Header {
	return resume.Header{Format: resume.Plan, Version: resume.Version, Job: s.Job}
}

// sharedPlan returns the file of --plan, or nil.
func (s *session) sharedPlan() (*resume.File, error) {
	if s.job.plan == "" {
		return nil, nil
	}
	plan, err := readSaved(s.job.plan, s.planHeader())
	if plan == nil && err == nil {
		probe := &output{path: s.job.plan}
		defer probe.discard()
		err = probe.open()
	}
	return plan, err
}

// publishPlan offers the state as the plan. Of shards that start together, the first
// to do so wins, and all go on with its plan.
func (s *session) publishPlan() (*resume.File, error) {
	plan := &resume.File{Header: s.planHeader(), State: s.State}
	if s.job.plan == "" {
		return plan, nil
	}
	text, err := plan.Encode()
	if err != nil {
		return nil, err
	}
	err = writeWhole(s.job.plan, text, func(out *output) error {
		err := os.Link(out.temporary, s.job.plan)
		if _, absent := os.Stat(s.job.plan); err != nil && errors.Is(absent, fs.ErrNotExist) {
			return out.commit() // without links two plans may get about, which merge would notice
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if shared, err := readSaved(s.job.plan, plan.Header); shared != nil || err != nil {
		return shared, err
	}
	return plan, nil
}

// label ends a shard's answer with what merge needs, which the answer's printing may
// still add to.
func (s *session) label(a *answer, label *resume.Label) *answer {
	if members := a.json; s.tracked && s.job.sharded() {
		a.json = func(o *object) {
			members(o)
			if label.Job, label.Tree = s.Job, s.Tree; s.Walk != nil {
				label.Runs = s.Walk.Runs
			}
			o.seal(label)
		}
	}
	return a
}

// seal adds the last members of a shard's output.
func (o *object) seal(label *resume.Label) {
	p := o.printer
	label.Version, label.Shard = resume.Version, p.job.shard
	text, err := json.Marshal(label)
	p.fail(err)
	if o.key("shard").Write(text); p.err == nil {
		p.fail(p.Flush())
		o.string(resume.SealKey, p.job.sealer.Sum())
	}
}
