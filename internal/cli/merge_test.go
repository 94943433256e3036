package cli

import "testing"

func TestMergeTellsEmptyAnswersFromGaps(t *testing.T) {
	f := newFolder(t)
	f.write("lines", "[[1]]\n[[5]]\n[[7]]\n[[1]]\n")
	const line = "short --batch lines --bound 2 --format pari --shard "
	full, empty := f.run(line+"1/2"), f.run(line+"2/2") // the second starts with a blank line
	for _, shards := range []string{full + empty, empty + full, empty + "\n" + full + "\n"} {
		if got := f.expect(exitDone, f.start(shards, "merge")); got != "[1]\n\n\n[1]\n" {
			t.Errorf("%q gave %q", shards, got)
		}
	}
}
