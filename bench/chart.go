package main

import (
	"bytes"
	"errors"
	"fmt"
	"image/color"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var (
	fasterColour = color.RGBA{0x2a, 0x6f, 0xb0, 0xff}
	slowerColour = color.RGBA{0xd9, 0x6b, 0x1c, 0xff}
	gridColour   = color.Gray{0xe0}
)

// chartRow is a bar, or a heading if it has no ratio.
type chartRow struct {
	label string
	ratio ratio
}

// ratioBars draws its rows, bottom first, as bars from 1 on a logarithmic axis.
type ratioBars []chartRow

func chartRows(r *results, suites []suite) ratioBars {
	var rows ratioBars
	for _, s := range suites {
		cases := r.of(s)
		mean := geometricMean(cases, caseResult.ratio)
		if !mean.known() {
			continue
		}
		rows = append(rows, chartRow{label: fmt.Sprintf("%s: geometric mean %s", s.title, mean)})
		for _, c := range cases {
			if c.ratio().known() {
				rows = append(rows, chartRow{c.Name, c.ratio()})
			}
		}
	}
	slices.Reverse(rows)
	return rows
}

// DataRange implements [plot.DataRanger], leaving room for the labels.
func (rows ratioBars) DataRange() (xmin, xmax, ymin, ymax float64) {
	xmin, xmax = 1, 4
	for _, row := range rows {
		if row.ratio.known() {
			xmin, xmax = min(xmin, row.ratio.value), max(xmax, row.ratio.value)
		}
	}
	span := xmax / xmin
	return xmin / math.Pow(span, 0.02), xmax * math.Pow(span, 0.1), -0.7, float64(len(rows)) - 0.5
}

// Ticks implements [plot.Ticker], at 1, 3, 10, 30 and so on.
func (ratioBars) Ticks(lo, hi float64) []plot.Tick {
	var ticks []plot.Tick
	for e := int(math.Floor(math.Log10(lo))); math.Pow10(e) <= hi; e++ {
		for _, x := range []float64{math.Pow10(e), 3 * math.Pow10(e)} {
			if lo <= x && x <= hi {
				ticks = append(ticks, plot.Tick{Value: x, Label: fmt.Sprintf("%.6g×", x)})
			}
		}
	}
	return ticks
}

// Plot implements [plot.Plotter].
func (rows ratioBars) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	label := p.Y.Tick.Label
	label.XAlign = text.XLeft
	heading := label
	heading.Font.Size++
	for i, row := range rows {
		y := float64(i)
		if !row.ratio.known() {
			c.FillText(heading, vg.Point{X: c.Min.X, Y: toY(y)}, row.label)
			continue
		}
		for _, tick := range rows.Ticks(p.X.Min, p.X.Max) {
			c.StrokeLine2(draw.LineStyle{Color: gridColour, Width: 0.75}, toX(tick.Value), toY(y-0.5), toX(tick.Value), toY(y+0.5))
		}
		colour := fasterColour
		if row.ratio.value < 1 {
			colour = slowerColour
		}
		even, end, low, high := toX(1), toX(row.ratio.value), toY(y-0.35), toY(y+0.35)
		c.FillPolygon(colour, []vg.Point{{X: even, Y: low}, {X: end, Y: low}, {X: end, Y: high}, {X: even, Y: high}})
		c.StrokeLine2(p.X.LineStyle, even, toY(y-0.5), even, toY(y+0.5))
		c.FillText(label, vg.Point{X: max(even, end) + 4, Y: toY(y) + 1.5}, row.ratio.String())
	}
}

// drawChart writes the ratios of the suites in the format of the file's suffix.
func drawChart(file string, r *results, suites []suite) error {
	rows := chartRows(r, suites)
	if len(rows) == 0 {
		return errors.New("these results have no ratio to draw")
	}
	p := plot.New()
	sans := font.Font{Typeface: "Liberation", Variant: "Sans", Size: 10}
	p.X.Label.TextStyle.Font, p.X.Tick.Label.Font, p.Y.Tick.Label.Font = sans, sans, sans
	p.X.Label.Text = fmt.Sprintf("Fastest peer's time over Rooster's, on %d cores of %s", r.Machine.Cores, r.Machine.CPU)
	p.X.Label.Padding = 6
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, rows
	names := make([]string, len(rows))
	for i, row := range rows {
		if row.ratio.known() {
			names[i] = row.label
		}
	}
	p.NominalY(names...)
	p.Add(rows)
	return savePlot(file, p, 560, vg.Length(18*len(rows)+65))
}

// savePlot adds a white margin, and in SVG the fonts that readers will have.
func savePlot(file string, p *plot.Plot, width, height vg.Length) error {
	const margin = 10
	kind := strings.TrimPrefix(filepath.Ext(file), ".")
	canvas, err := draw.NewFormattedCanvas(width, height, kind)
	if err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	p.Draw(draw.Crop(page, margin, -margin, margin, -margin))
	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return err
	}
	picture := out.Bytes()
	if kind == "svg" {
		picture = bytes.ReplaceAll(picture, []byte("Liberation Sans;"), []byte("Liberation Sans,Arial,sans-serif;"))
	}
	return writeWhole(file, picture)
}
