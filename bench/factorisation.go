package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"slices"
)

// factorisation is the part of Rooster's JSON that has one right value.
type factorisation struct {
	Content string        `json:"content"`
	Factors []factorPower `json:"factors"`
}

type factorPower struct {
	Coefficients []string `json:"coefficients"`
	Multiplicity int      `json:"multiplicity"`
}

// canonical is equal for two factorisations that differ only in order.
func (f factorisation) canonical() []string {
	var lines []string
	for _, power := range f.Factors {
		lines = append(lines, fmt.Sprint(power))
	}
	slices.Sort(lines)
	return append(lines, f.Content)
}

func parseFactorisations(text []byte) ([]factorisation, error) {
	var list []factorisation
	for d := json.NewDecoder(bytes.NewReader(text)); ; {
		var f factorisation
		if err := d.Decode(&f); errors.Is(err, io.EOF) {
			return list, nil
		} else if err != nil {
			return nil, err
		}
		list = append(list, f)
	}
}

// compareFactors holds the file's factorisations, one a line, to the right ones.
func compareFactors(output string, want []factorisation) error {
	text, err := os.ReadFile(output)
	if err != nil {
		return err
	}
	got, err := parseFactorisations(text)
	if err != nil {
		return &wrongError{"unreadable output: " + err.Error()}
	}
	if len(got) != len(want) {
		return &wrongError{fmt.Sprintf("%d answers for %d polynomials", len(got), len(want))}
	}
	for i := range got {
		if !slices.Equal(got[i].canonical(), want[i].canonical()) {
			return &wrongError{fmt.Sprintf("answer %d differs, with %d factors for %d", i+1, len(got[i].Factors), len(want[i].Factors))}
		}
	}
	return nil
}

// referenceScript prints PARI's factorisations in Rooster's JSON. It takes the
// call that factors f, and follows the definition of the list of polynomials.
const referenceScript = `
power(g, e) = Str("{\"coefficients\":", apply(c -> Str(c), Vecrev(g)), ",\"multiplicity\":", e, "}");
{
foreach(list, v,
  my(f = Polrev(v), m = %s, n = #m[,1]);
  print("{\"content\":\"", pollead(f) / prod(i = 1, n, pollead(m[i,1])^m[i,2]),
    "\",\"factors\":[", strjoin(vector(n, i, power(m[i,1], m[i,2])), ","), "]}"))
}`

// pariFactors returns PARI's answers for a file of coefficient vectors. They are
// computed apart from PARI's timed run, which may be stopped, and then cached.
func pariFactors(ctx context.Context, w *workspace, vectors string, p *big.Int) ([]factorisation, error) {
	input, err := os.ReadFile(vectors)
	if err != nil {
		return nil, err
	}
	script := fmt.Sprintf(referenceScript, gpFactor(p))
	cached := filepath.Join(w.tools.cache, fmt.Sprintf("factors-%.16x.json", sha256.Sum256(append(input, script...))))
	if text, err := os.ReadFile(cached); err == nil {
		return parseFactorisations(text)
	}
	text, _, err := w.consult(ctx, w.gp(".check.gp", fmt.Sprintf("list = readvec(%q);%s", vectors, script)))
	if err != nil {
		return nil, err
	}
	want, err := parseFactorisations(text)
	if err != nil {
		return nil, fmt.Errorf("PARI's answer: %w", err)
	}
	if count := bytes.Count(input, []byte("\n")); len(want) != count {
		return nil, fmt.Errorf("PARI gave %d answers for %d polynomials", len(want), count)
	}
	return want, writeWhole(cached, text)
}
