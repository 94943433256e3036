package format_test

import (
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/rooster-math/rooster/format"
)

func TestParseVector(t *testing.T) {
	for _, text := range []string{
		"[1 -20]", "[1,-20]~", "(1, -20)", "(1 -20)", "{1, -20}", "<1,-20>", "[np.int64(1), np.int64(-20)]", "1\n-20\n",
		"%1 = [1, -20];", `["1","-20"]`, "vector(ZZ, [1, -20])", "[[1 -020]]", "[2/2 -20.0]",
	} {
		if v, err := format.ParseVector([]byte(text)); err != nil || fmt.Sprint(v) != "[1/1 -20/1]" {
			t.Errorf("%q: %v, %v", text, v, err)
		}
	}
	if v, err := format.ParseVector([]byte("[.25 -1/3]")); err != nil || fmt.Sprint(v) != "[1/4 -1/3]" {
		t.Errorf("fractions: %v, %v", v, err)
	}
	for _, text := range []string{"", "[1 2", "[1 2] 3", "[1/0]", "[1,5 2,5]", "[1 - 2]", "[1e3]", "[x]", "[[1][2]]", "[1;2]", "[1,,2]", "[.]"} {
		if v, err := format.ParseVector([]byte(text)); !errors.Is(err, format.ErrSyntax) {
			t.Errorf("%q: %v, %v", text, v, err)
		}
	}
}

func TestVectorsReadBack(t *testing.T) {
	for _, style := range []format.Style{format.FPLLL, format.PARI, format.Python, format.Sage, format.Mathematica, format.Magma, format.CSV, format.JSON} {
		for _, v := range [][]*big.Int{{big.NewInt(-7)}, {big.NewInt(3), big.NewInt(-400), big.NewInt(0)}} {
			line := string(format.AppendVector(nil, v, style))
			if got, err := format.ParseVector([]byte(line)); err != nil || len(got) != len(v) || got[0].Num().Cmp(v[0]) != 0 {
				t.Errorf("%s: %v, %v", line, got, err)
			}
			if in, err := format.ParseMatrix(t.Context(), []byte(line+"\n"+line+"\n"), nil); err != nil || in.Matrix.String() != fmt.Sprint([][]*big.Int{v, v}) {
				t.Errorf("%s twice: %v, %v", line, in, err)
			}
		}
	}
}
