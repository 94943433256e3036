package chart

import (
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var (
	faint = color.Gray{0x60}
	grid  = draw.LineStyle{Color: color.Gray{0xe4}, Width: 0.75}
	frame = draw.LineStyle{Color: faint, Width: 0.75}
)

const (
	// leastHeight keeps a flat profile's rounding errors from filling a panel.
	leastHeight = 0.01
	// mostDots is the greatest rank at which each vector gets a dot.
	mostDots = 64
)

// span is an interval of an axis.
type span struct{ lo, hi float64 }

func (s span) length() float64 { return s.hi - s.lo }

// heights returns the range of the lines' values, which is [0, 0] for none.
func heights(lines ...line) span {
	s := span{math.Inf(1), math.Inf(-1)}
	for _, l := range lines {
		for _, y := range l.Log2Norms {
			s = span{min(s.lo, y), max(s.hi, y)}
		}
	}
	if s.lo > s.hi {
		return span{}
	}
	return s
}

// padded adds a share of the length at each end, or least if that is more.
func (s span) padded(share, least float64) span {
	pad := max(share*s.length(), least)
	return span{s.lo - pad, s.hi + pad}
}

// at maps x in s to its place between from and to.
func (s span) at(x float64, from, to vg.Length) vg.Length {
	return from + (to-from)*vg.Length((x-s.lo)/s.length())
}

type tick struct {
	value float64
	label string
}

// ticks returns at most eight multiples of 1, 2 or 5 times a power of ten, which
// is at least 10^leastPower.
func (s span) ticks(leastPower int) (ticks []tick) {
	const gaps = 7
	power := max(leastPower, int(math.Floor(math.Log10(s.length()/gaps))))
	step := math.Pow10(power)
	for _, factor := range []float64{2, 2.5, 2} {
		if gaps*step < s.length() {
			step *= factor
		}
	}
	decimals := max(0, -int(math.Floor(math.Log10(1.5*step))))
	for k := int64(math.Ceil(s.lo / step)); float64(k)*step <= s.hi; k++ {
		x := float64(k) * step
		ticks = append(ticks, tick{x, strings.Replace(strconv.FormatFloat(x, 'f', decimals, 64), "-", "−", 1)})
	}
	return ticks
}

// drawPanel fills c with the lines and their axes, under a title that may be empty.
func drawPanel(c draw.Canvas, text lettering, lines []line, title string) {
	const row, gap = 16, 5
	rank := 1
	for _, l := range lines {
		rank = max(rank, len(l.Log2Norms))
	}
	xs, ys := span{1, float64(rank)}.padded(0, 0.9), heights(lines...).padded(0.05, leastHeight)
	yTicks := ys.ticks(-3)
	var labels vg.Length
	for _, t := range yTicks {
		labels = max(labels, text.Width(t.label))
	}
	area := draw.Crop(c, row+labels+2*gap, 0, 2*row, 0)
	if title != "" {
		area.Max.Y -= row
		text.write(c, faint, vg.Point{X: area.Center().X, Y: area.Max.Y + row/2}, draw.XCenter, title)
	}
	place := func(x, y float64) vg.Point {
		return vg.Point{X: xs.at(x, area.Min.X, area.Max.X), Y: ys.at(y, area.Min.Y, area.Max.Y)}
	}

	for _, t := range xs.ticks(0) {
		x := place(t.value, 0).X
		c.StrokeLine2(grid, x, area.Min.Y, x, area.Max.Y)
		text.write(c, faint, vg.Point{X: x, Y: area.Min.Y - row/2}, draw.XCenter, t.label)
	}
	for _, t := range yTicks {
		y := place(0, t.value).Y
		c.StrokeLine2(grid, area.Min.X, y, area.Max.X, y)
		text.write(c, faint, vg.Point{X: area.Min.X - gap, Y: y}, draw.XRight, t.label)
	}
	c.SetLineStyle(frame)
	c.Stroke(area.Path())
	text.write(c, color.Black, vg.Point{X: area.Center().X, Y: c.Min.Y + row/2}, draw.XCenter, "index i")
	c.Push()
	c.Translate(vg.Point{X: c.Min.X + row/2, Y: area.Center().Y})
	c.Rotate(math.Pi / 2)
	text.write(c, color.Black, vg.Point{}, draw.XCenter, "log₂ |b*| of vector i")
	c.Pop()

	for _, l := range lines {
		points := make([]vg.Point, len(l.Log2Norms))
		for i, y := range l.Log2Norms {
			points[i] = place(float64(i+1), y)
			if rank <= mostDots || len(points) == 1 {
				c.DrawGlyphNoClip(draw.GlyphStyle{Color: l.style.Color, Radius: 1.8, Shape: draw.CircleGlyph{}}, points[i])
			}
		}
		c.StrokeLines(l.style, points)
	}
}
