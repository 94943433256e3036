package format_test

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/rooster-math/rooster/format"
)

// matrixForms all have the rows 1 −20 and 3 456.
var matrixForms = []string{
	"[[1 -20 ]\n[3 456 ]\n]",
	"[[1 -20][3 456]]",
	"[1,-20;3,456]",
	"[1, -20;\n 3, 456;]",
	"[1,3;-20,456]~",
	"Mat([1, -20; 3, 456])",
	"%1 =\n[1 -20]\n\n[3 456]",
	"[  1 -20]\n[  3 456]",
	"(  1 -20)\n(  3 456)",
	"[1, -20], [3, 456]",
	"matrix(ZZ, 2, 2, [1,-20,3,456])",
	"matrix(ZZ, 2, [1,-20,3,456], sparse=True)",
	"matrix(QQ, [(1,-20),(3,456)])",
	"[[1, -20], [3, 456]]",
	"((1, -20,), (+3, 00456),)",
	"[ [ 1, -20 ],\n  [ 3, 456 ] ]",
	"array([[1, -20],\n       [3, 456]], dtype=object)",
	"np.array([[1, -20], [3, 456]], dtype=np.int64)",
	"[[np.int64(1), np.int8(-20)], [mpz(3), np.float64(456.0)]]",
	"[[  1 -20]\n [  3 456]]",
	"[[  1. -20.]\n [  3. 456.]]",
	"1.000000000000000000e+00 -2.000000000000000000e+01\n3.000000000000000000e+00 456.0",
	"Matrix([\n[1, -20],\n[3, 456]])",
	"⎡1  -20⎤\n⎣3  456⎦",
	"⎡1  -20⎤\n⎢      ⎥\n⎣3  456⎦",
	"⎛  1 -20⎞\n⎝  3 456⎠",
	"{{1, -20}, {3, 456}}",
	"Matrix(Integers(), 2, 2, [1,-20,3,456]);",
	"Matrix(2, 2, [[1,-20],[3,456]])",
	"Matrix(2, 2, [[1,-20],[3,456]], datatype = integer[8], storage = rectangular, order = Fortran_order, shape = []):",
	"<<1,3>|<-20,456>>",
	"<<1 | -20>,\n <3 | 456>>",
	"<1,-20; 3,456>",
	"<1,3 | -20,456>",
	"     [1    -20]\nM := [        ]\n     [3    456]",
	`[["1","-20"],["3","456"]]`,
	`{"note":"a \" ] ,","x":[{"basis":1}],"transform":[],"basis":[["1","-20"],["3","456"]],"rank":2}`,
	`{"isometric":true,"transform":[["1","-20"],["3","456"]]}`,
	"2 2  1 -20 3 456",
	"1 -20\n3 456",
	"  1  -20  # first\n  3  456  // a, b",
	"1\t-20\n3\t456",
	"1\t-20\t\n3\t456\t",
	"1,-20\n3,456",
	"1,-20,\n3,456,",
	"a,b\n1,-20\n3,456",
	"Table 1\n1,-20\n3,456",
	"Exported 2024-03-01\n[[1 -20]\n[3 456]]",
	"v1 v2\n1 -20\n3 456",
	"\"1\";\"-20\"\n\"3\";\"456\"",
	"1;-20;\n3;456;",
	",0,1\n0,1,-20\n1,3,456",
	"\"\",\"a\",\"b\"\n\"u; v, w\",1,-20\n\"x \"\"y\"\"\",3,456",
}

// alignedForms depend on the place of their first character, so no prompt can precede them.
var alignedForms = []string{
	"\ta\tb\nu\t1\t-20\nv\t3\t456",
	"\t1\t-20\n\t3\t456",
	"   0    1\n0  1  -20\n1  3  456",
	"    a    b\nv1  1  -20\nv2  3  456",
}

// vectorForms all have the entries 1, −20 and 456.
var vectorForms = []string{
	"[1 -20 456]", "[1,-20,456]", "[1,-20,456]~", "[1;-20;456]", "Vecsmall([1, -20, 456])",
	"(1, -20, 456)", "vector(ZZ, [1, -20, 456])", "vector(QQ, 3, [2/2, -20.0, 456])", "(  1 -20 456)",
	"{1, -20, 456}", "<1,-20,456>", "<1|-20|456>", "Vector[row](3, [1,-20,456])", "[  1]\n[   ]\n[-20]\n[   ]\n[456]",
	"[np.int64(1), np.int64(-20), np.int64(456)]", "array([  1, -20, 456])", "[[1 -020 456]]", "[[1]\n [-20]\n [456]]",
	"⎡ 1 ⎤\n⎢   ⎥\n⎢-20⎥\n⎢   ⎥\n⎣456⎦", `["1","-20","456"]`, `{"vector":["1","-20","456"],"norm":"7"}`,
	"1\n-20\n456", "1,\n-20,\n456,", "1 -20 456", "1,-20,456", "1;-20;456", "1\t-20\t456", "x,y,z\n1,-20,456", "t\n1\n-20\n456",
}

type wrapping func(text string) string

func replacing(old, new string) wrapping {
	return func(text string) string { return strings.ReplaceAll(text, old, new) }
}

func around(before, after string) wrapping {
	return func(text string) string { return before + text + after }
}

func inUTF16(high int) wrapping {
	return func(text string) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
			var pair [2]byte
			pair[high], pair[1-high] = byte(unit>>8), byte(unit)
			data = append(data, pair[:]...)
		}
		return string(data)
	}
}

var (
	// encodings change no reading and no refusal of any text.
	encodings = []wrapping{
		around("", ""), around("\ufeff", ""), replacing("\n", "\r\n"), replacing("\n", "\r"),
		replacing(" ", "\u00a0"), replacing("-", "−"), inUTF16(0), inUTF16(1),
	}
	layouts = []wrapping{
		around("", ""), around("", "\n"), around("\n \n", "\n\n"), replacing("\n", "\n\n"), replacing("\n", " \n"),
		around("", ";"), around("", ";\n"), around(",,\n", "\n;;\n"), replacing("\n", "\n,,\n"), replacing("\n", "\n;;\n"),
		around("# a, b\n", "\n# 1 2\\"), around("// a\n", "\n\\\\ 1 2\n"), around("(* a\n1 2 *)\n", "\n/* 3 */"),
		replacing("\n", "\n# 7 8\n"), around("```text\n", "\n```\n"),
		replacing("456", "45\\\n6"), replacing("456", "4\\\n    56"), replacing("-20", "-\\\n20"),
		around("A basis of rank 2\n", ""), around("sep=;\n", ""), around("Title,,\n\n", ""),
		around("%12 =\n", ""), around("Out[3]:\n", ""), around("Out[3]//InputForm=\n", ""), around("sage: M\n", ""),
	}
	prompts = []wrapping{
		around("%1 = ", ""), around("Out[3]= ", ""), around("Out[3]: ", ""), around("sage: ", ""), around("M := ", ";"),
		around(">>> B = ", ""), around("> ", ""), around("? ", ""),
	}
)

// eachWrapped calls check with every form in every layout and encoding.
func eachWrapped(forms []string, layouts []wrapping, check func(text string)) {
	for _, form := range forms {
		for _, layout := range layouts {
			for i, encoding := range encodings {
				if i == 0 || !testing.Short() {
					check(encoding(layout(form)))
				}
			}
		}
	}
}

func TestEveryMatrixFormInEveryWrapping(t *testing.T) {
	check := func(text string) {
		if in, err := format.ParseMatrix(t.Context(), []byte(text), nil); err != nil || in.Matrix.String() != "[[1 -20] [3 456]]" {
			t.Errorf("%q read as %v (%v)", text, in, err)
		}
	}
	eachWrapped(matrixForms, layouts, check)
	eachWrapped(matrixForms, prompts, check)
	eachWrapped(alignedForms, layouts, check)
}

func TestEveryVectorFormInEveryWrapping(t *testing.T) {
	check := func(text string) {
		if got := vectorText(t, text); got != "[1 -20 456]" {
			t.Errorf("%q read as %s", text, got)
		}
	}
	eachWrapped(vectorForms, layouts, check)
	eachWrapped(vectorForms, prompts, check)
}

func TestEveryVectorFormMayFollowAMatrix(t *testing.T) {
	for _, matrix := range []string{"[[1 0 0][0 1 0]]\n", "[1,0,0;0,1,0];\nt = ", "matrix(2, 3) ", "<<1,0>|<0,1>|<0,0>>:\n"} {
		for _, form := range vectorForms {
			in, err := format.ParseMatrix(t.Context(), []byte(matrix+form), &format.ReadOptions{Target: true})
			if err != nil || fmt.Sprint(in.Matrix.Rows(), in.Matrix.Cols(), ratsText(in.Target)) != "2 3[1 -20 456]" {
				t.Errorf("%q read as %v (%v)", matrix+form, in, err)
			}
		}
	}
	// Magma displays a vector in other brackets than a row.
	if in := parseMatrix(t, "[1 0]\n[0 1]\n(5 6)", &format.ReadOptions{Target: true}); in.Matrix.Rows() != 2 || ratsText(in.Target) != "[5 6]" {
		t.Errorf("read %v and the target %v", in.Matrix, in.Target)
	}
}

// A paste that lost its end must not pass for a smaller matrix, if it has brackets around it all.
func TestCutMatricesAreRefused(t *testing.T) {
	for _, form := range []string{
		"[[1 -20 ]\n[3 456 ]\n]", "[1,-20;3,456]", "Matrix(2, 2, [[1,-20],[3,456]])", "<<1,3>|<-20,456>>", "<1,-20; 3,456>",
		"⎡1  -20⎤\n⎢      ⎥\n⎣3  456⎦", `{"basis":[["1","-20"],["3","456"]],"rank":2}`,
	} {
		for n := range len(form) {
			if in, err := format.ParseMatrix(t.Context(), []byte(form[:n]), nil); err == nil {
				t.Errorf("%q read as %v", form[:n], in.Matrix)
			}
		}
	}
}
