// Package chart draws Gram–Schmidt profiles as SVG or PNG.
//
// It draws on the canvases of gonum/plot, but does not import that module's root
// package, whose initialisers parse twelve fonts. They would cost every run of
// the program 4 MB more of resident memory (the startup benchmark).
package chart

import (
	"bytes"
	"errors"
	"image/color"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Format is a kind of picture file.
type Format int

// The formats.
const (
	SVG Format = iota
	PNG
)

// FormatOf returns the format that a file's suffix names.
func FormatOf(file string) (Format, error) {
	switch strings.ToLower(filepath.Ext(file)) {
	case ".svg":
		return SVG, nil
	case ".png":
		return PNG, nil
	}
	return 0, errors.New("the name must end in .svg or .png")
}

// Curve is the profile of one basis.
type Curve struct {
	Name      string    // any text, which is shown as text
	Note      string    // follows the name in the legend
	Log2Norms []float64 // finite; there may be none
}

// The page, in points.
const (
	width       = 640
	panelHeight = 280
	legendRow   = 16
	margin      = 12
	dotsPerInch = 144
)

// line is a curve with its look.
type line struct {
	Curve
	style draw.LineStyle
}

// lineStyle returns colours that differ also to the colour-blind, and then the
// same again with dashes.
func lineStyle(i int) draw.LineStyle {
	colours := []color.RGBA{
		{0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x72, 0xb2, 0xff}, {0x00, 0x9e, 0x73, 0xff},
		{0xcc, 0x79, 0xa7, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x33, 0x33, 0x33, 0xff},
	}
	dashes := [][]vg.Length{nil, {6, 3}, {1.5, 2.5}, {6, 2, 1.5, 2}}
	return draw.LineStyle{Color: colours[i%len(colours)], Width: 1.5, Dashes: dashes[i/len(colours)%len(dashes)]}
}

// Profiles returns a picture of the curves with a legend. If some of them would
// look flat beside the others, a second panel enlarges those.
func Profiles(format Format, curves []Curve) ([]byte, error) {
	text, err := newLettering()
	if err != nil {
		return nil, err
	}
	lines := make([]line, len(curves))
	for i, c := range curves {
		lines[i] = line{c, lineStyle(i)}
	}
	legendHeight := vg.Length(legendRow * len(lines))
	canvas := newCanvas(format, panelHeight+legendHeight+3*margin)
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	page = draw.Crop(page, margin, -margin, margin, -margin)

	panels := draw.Crop(page, 0, 0, legendHeight+margin, 0)
	if flat := dwarfed(lines); len(flat) == 0 {
		drawPanel(panels, text, lines, "")
	} else {
		halves := draw.Tiles{Rows: 1, Cols: 2, PadX: 2 * margin}
		drawPanel(halves.At(panels, 0, 0), text, lines, "all")
		drawPanel(halves.At(panels, 1, 0), text, flat, "enlarged")
	}
	drawLegend(page, text, lines)

	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return nil, err
	}
	if format == SVG {
		return withCommonFonts(out.Bytes()), nil
	}
	return out.Bytes(), nil
}

func newCanvas(format Format, height vg.Length) vg.CanvasWriterTo {
	if format == SVG {
		return vgsvg.New(width, height)
	}
	return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
}

// dwarfed returns the lines that fill under a fifth of the height of all, provided
// that together they fill under a third, so that enlarging them shows more.
func dwarfed(lines []line) []line {
	all := heights(lines...).length()
	flat := slices.DeleteFunc(slices.Clone(lines), func(l line) bool {
		return len(l.Log2Norms) == 0 || 5*heights(l).length() >= all
	})
	if together := heights(flat...).length(); together < leastHeight || 3*together >= all {
		return nil
	}
	return flat
}

// drawLegend gives each line a row at the foot of the page.
func drawLegend(page draw.Canvas, text lettering, lines []line) {
	const indent, sample, gap = 44, 24, 10
	left := page.Min.X + indent + sample + gap
	var names, notes vg.Length
	for _, l := range lines {
		notes = max(notes, text.Width(l.Note))
	}
	shown := make([]string, len(lines))
	for i, l := range lines {
		shown[i] = text.fit(l.Name, page.Max.X-left-gap-notes)
		names = max(names, text.Width(shown[i]))
	}
	for i, l := range lines {
		y := page.Min.Y + legendRow*(vg.Length(len(lines)-i)-0.5)
		page.StrokeLine2(l.style, left-gap-sample, y, left-gap, y)
		text.write(page, color.Black, vg.Point{X: left, Y: y}, draw.XLeft, shown[i])
		text.write(page, faint, vg.Point{X: left + names + gap, Y: y}, draw.XLeft, l.Note)
	}
}
