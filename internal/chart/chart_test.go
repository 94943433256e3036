package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/color"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"
)

// textsOf draws an SVG picture, which must be well formed and hold only the
// elements of a plain drawing, and returns its texts.
func textsOf(t *testing.T, curves ...Curve) (texts []string) {
	t.Helper()
	svg, err := Profiles(SVG, curves)
	if err != nil || bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
		t.Fatalf("%v in %s", err, svg)
	}
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "g", "path", "text"}, token.Name.Local) {
				t.Errorf("found the element %s", token.Name.Local)
			}
		case xml.CharData:
			texts = append(texts, string(token))
		}
	}
}

func TestNamesStayText(t *testing.T) {
	for name, want := range map[string]string{
		`</text><script>alert("x")</script>&amp;`: "",
		`$\frac{a}{b}$ 格子 b_1^2`:                  "",
		`style="font-family:Liberation Sans;`:     "",
		"a\x00b\nc\u202ed\xff\uffff":              "a?b?c?d\ufffd?",
	} {
		if want == "" {
			want = name
		}
		if texts := textsOf(t, Curve{Name: name, Log2Norms: []float64{1, 0}}); !slices.Contains(texts, want) {
			t.Errorf("%q is not among %q", want, texts)
		}
	}
	texts := textsOf(t, Curve{Name: "start" + strings.Repeat("x", 1e5) + "end"})
	if !slices.ContainsFunc(texts, func(s string) bool {
		return len(s) < 200 && strings.HasPrefix(s, "start") && strings.Contains(s, "…") && strings.HasSuffix(s, "end")
	}) {
		t.Error("a long name was not elided in the middle")
	}
}

func TestPanels(t *testing.T) {
	for _, c := range []struct {
		profiles [][]float64
		enlarged bool
	}{
		{nil, false},
		{[][]float64{{}}, false},
		{[][]float64{{1 << 26}}, false},
		{[][]float64{{400, 0, 0}, {1, 1, 1 + 1e-9}}, false},
		{[][]float64{{9, 5, 1}, {7, 5, 3}}, false},
		{[][]float64{{1, 0}, {101, 100}}, false},
		{[][]float64{{400, 0, 0}, {134, 133, 132}, {}}, true},
	} {
		var curves []Curve
		for _, p := range c.profiles {
			curves = append(curves, Curve{Log2Norms: p})
		}
		if got := slices.Contains(textsOf(t, curves...), "enlarged"); got != c.enlarged {
			t.Errorf("%v: enlarged is %v", c.profiles, got)
		}
	}
}

func TestTicks(t *testing.T) {
	for s, want := range map[span]string{
		{0.1, 40.9}:    "10 20 30 40",
		{-0.01, 0.01}:  "−0.010 −0.005 0.000 0.005 0.010",
		{-0.35, 0.29}:  "−0.3 −0.2 −0.1 0.0 0.1 0.2",
		{8.9, 11.04}:   "9.0 9.5 10.0 10.5 11.0",
		{-500, 10500}:  "0 2000 4000 6000 8000 10000",
		{-0.04, 0.075}: "−0.04 −0.02 0.00 0.02 0.04 0.06",
	} {
		var labels []string
		for _, tick := range s.ticks(-3) {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%v: got %s, want %s", s, got, want)
		}
	}
}

func TestPNGShowsAFallingLine(t *testing.T) {
	file, err := Profiles(PNG, []Curve{{Log2Norms: []float64{3, 2, 1}}})
	if err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	// top returns the first row, from above, at which column x has the line's colour.
	top := func(x int) int {
		for y := range picture.Bounds().Dy() {
			if color.RGBAModel.Convert(picture.At(x, y)) == lineStyle(0).Color {
				return y
			}
		}
		return -1
	}
	w := picture.Bounds().Dx()
	if left, right := top(2*w/5), top(3*w/5); left <= 0 || right <= left {
		t.Errorf("the line is at row %d on the left and %d on the right", left, right)
	}
}
