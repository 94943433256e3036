package chart

import (
	"bytes"
	"image/color"
	"strings"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const fontSize = 11

// lettering writes single lines of plain text.
type lettering struct{ *font.Face }

func newLettering() (lettering, error) {
	glyphs, err := opentype.Parse(liberationsansregular.TTF)
	return lettering{&font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: fontSize}, Face: glyphs}}, err
}

// write puts s with its vertical middle at the point.
func (t lettering) write(c draw.Canvas, ink color.Color, at vg.Point, align draw.XAlignment, s string) {
	c.SetColor(ink)
	c.FillString(*t.Face, vg.Point{X: at.X + vg.Length(align)*t.Width(s), Y: at.Y - 0.35*fontSize}, s)
}

// fit returns s without the characters that XML forbids or that move other text,
// and with its middle elided if it is wider than room.
func (t lettering) fit(s string, room vg.Length) string {
	const mostRunes = 400 // no more can fit, and measuring is not free
	runes := []rune(strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return '?'
	}, s))
	shown := string(runes)
	for keep := min(len(runes), mostRunes) / 2; keep >= 0 && (len(shown) > 4*mostRunes || t.Width(shown) > room); keep-- {
		shown = string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
	}
	return shown
}

// withCommonFonts names, in an SVG file, fonts of the same widths that more
// readers have. Text cannot match, since its quotation marks are escaped.
func withCommonFonts(svg []byte) []byte {
	const style = `style="font-family:Liberation Sans`
	return bytes.ReplaceAll(svg, []byte(style), []byte(style+",Arial,Helvetica,sans-serif"))
}
