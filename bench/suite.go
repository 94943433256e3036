package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// allSuites lists every suite, in the order of the report.
func allSuites() []suite {
	return slices.Concat(lllSuites(), librarySuites(), normalFormSuites(), factorSuites(), searchSuites(), shardSuites(), groupSuites(), algebraicSuites(), numberSuites(), cfracSuites(), gcdSuites(), startupSuites(), readingSuites())
}

// suite is one table of the report.
type suite struct {
	name    string
	title   string
	note    string // what a reader needs to know beyond the common method
	cases   []workload
	targets []target
}

// workload is a case before its input exists. Its prepare function writes the
// input files; an error that wraps errAbsent skips the case.
type workload struct {
	name    string
	prepare func(w *workspace) (*job, error)
}

// job says how each contender solves one case.
type job struct {
	rooster command
	// threaded asks for a second timing with --threads 1, which must print the
	// same bytes.
	threaded bool
	// paired also asks for the speed-up in many pairs of runs.
	paired bool
	// peers run in this order, so the likely fastest should come first.
	peers []entrant
	// check confirms the answer in a file and says how. It returns a
	// *wrongError if the answer is wrong, and another error if it cannot tell.
	check func(ctx context.Context, output string) (string, error)
	// memoryBound is in bytes, or 0 if there is none.
	memoryBound int64
	// nodes is set by a check that counts them.
	nodes *nodeCounts
}

// entrant is a peer's call.
type entrant struct {
	peer string
	command
	// outlasts keeps the peer running for at least Rooster's time, since a
	// target compares the two directly.
	outlasts bool
	// program is the peer's own, where the command is a script around it.
	program tool
}

// The peers, in the order of the report's columns.
const (
	flatter  = "flatter"
	flint    = "FLINT"
	fplll    = "fplll"
	ntl      = "NTL"
	pari     = "PARI"
	openBLAS = "OpenBLAS"
	// blaster does not finish size reduction, so it stands beside the ratio.
	blaster = "BLASter"
)

var peerNames = []string{flatter, flint, fplll, ntl, pari, openBLAS, blaster}

// leadWith moves the named peer to the front.
func leadWith(leader string, peers []entrant) []entrant {
	if i := slices.IndexFunc(peers, func(e entrant) bool { return e.peer == leader }); i > 0 {
		peers[0], peers[i] = peers[i], peers[0]
	}
	return peers
}

// findPeers resolves the names of --peers. No name means all.
func findPeers(names []string) ([]string, error) {
	if len(names) == 0 {
		return peerNames, nil
	}
	var found []string
	for _, name := range names {
		i := slices.IndexFunc(peerNames, func(p string) bool { return strings.EqualFold(p, name) })
		if i >= 0 {
			found = append(found, peerNames[i])
		} else if name != "none" {
			return nil, fmt.Errorf("no peer %q; there are %s", name, strings.Join(peerNames, ", "))
		}
	}
	return found, nil
}

// findSuites resolves the names of suites. No name means all.
func findSuites(names []string) ([]suite, error) {
	all := allSuites()
	if len(names) == 0 {
		return all, nil
	}
	var found []suite
	for _, name := range names {
		i := slices.IndexFunc(all, func(s suite) bool { return s.name == name })
		if i < 0 {
			return nil, fmt.Errorf("no suite %q\n%s", name, listSuites())
		}
		found = append(found, all[i])
	}
	return found, nil
}

func listSuites() string {
	lines := []string{"Suites:"}
	for _, s := range allSuites() {
		lines = append(lines, fmt.Sprintf("  %-14s %s", s.name, s.title))
	}
	return strings.Join(lines, "\n")
}
