package picture

import (
	"errors"
	"image"
	"image/png"
	"io"
	"math"

	"golang.org/x/image/draw"
	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// rasterScale is the PNG's pixels to one of the canvas's, for dense screens.
const rasterScale = 2

// A raster is a canvas that becomes a PNG. Its font has Latin, Greek and Cyrillic letters.
type raster struct {
	img           *image.RGBA
	regular, bold *opentype.Font
	err           error
}

func newRaster() (*raster, error) {
	regular, regularErr := opentype.Parse(goregular.TTF)
	bold, boldErr := opentype.Parse(gobold.TTF)
	return &raster{regular: regular, bold: bold}, errors.Join(regularErr, boldErr)
}

func rasterRect(corner, size Point) image.Rectangle {
	at := func(x float64) int { return int(math.Round(x * rasterScale)) }
	return image.Rect(at(corner.X), at(corner.Y), at(corner.X+size.X), at(corner.Y+size.Y))
}

func (c *raster) begin(size Point, _ string) {
	c.img = image.NewRGBA(rasterRect(Point{}, size))
	c.rect(Point{}, size, background)
}

func (c *raster) rect(corner, size Point, fill Color) {
	draw.Draw(c.img, rasterRect(corner, size), image.NewUniform(fill), image.Point{}, draw.Src)
}

func (c *raster) cells(corner, size Point, img *image.RGBA) {
	draw.NearestNeighbor.Scale(c.img, rasterRect(corner, size), img, img.Rect, draw.Src, nil)
}

func (c *raster) text(at Point, s string, style textStyle) {
	typeface := c.regular
	if style.bold {
		typeface = c.bold
	}
	face, err := opentype.NewFace(typeface, &opentype.FaceOptions{Size: style.size * rasterScale, DPI: 72})
	if err != nil {
		c.err = err
		return
	}
	start := rasterRect(at, Point{}).Min
	pen := font.Drawer{Dst: c.img, Src: image.NewUniform(style.color), Face: face, Dot: fixed.P(start.X, start.Y)}
	pen.Dot.X -= fixed.Int26_6(float64(pen.MeasureString(s)) * float64(style.align))
	pen.DrawString(s)
}

func (c *raster) encode(w io.Writer) error {
	if c.err != nil {
		return c.err
	}
	return png.Encode(w, c.img)
}
