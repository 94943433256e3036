package main

import (
	"context"
	"fmt"
	"os"
	"time"
)

func startupSuites() []suite {
	const name = "start-up"
	return []suite{{
		name: "startup", title: "Start-up",
		note:    "LLL of a 1×1 matrix, so the time is that of starting, reading, printing and ending.",
		targets: []target{takesUnder(10 * time.Millisecond).on(name)},
		cases: []workload{{name, func(w *workspace) (*job, error) {
			input := w.write(".txt", "[[7]]\n")
			return &job{
				rooster: roosterOn("lll", input),
				peers:   []entrant{{peer: fplll, command: command{tool: fplllTool, stdin: input}}},
				check: func(_ context.Context, output string) (string, error) {
					got, err := os.ReadFile(output)
					if err == nil && string(got) != "[[7 ]\n]\n" {
						err = &wrongError{fmt.Sprintf("printed %q", got)}
					}
					return "the known answer", err
				},
			}, nil
		}}},
	}}
}

// takesUnder bounds the time of the first case.
func takesUnder(bound time.Duration) target {
	return target{fmt.Sprint("Under ", bound), func(cases []caseResult, _ machine) (verdict, string) {
		t := cases[0].Rooster
		figure := fmt.Sprintf("%.1f ms, in %s MB", 1000*t.Seconds, megabytes(t.PeakBytes))
		if duration(t.Seconds) >= bound {
			return missed, figure
		}
		return holds, figure
	}}
}
