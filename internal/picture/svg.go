package picture

import (
	"bufio"
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"strconv"
	"strings"
)

// An svg is a canvas that writes a document with no script, style sheet or link.
type svg struct {
	out *bufio.Writer // keeps the first error for finish
	err error
}

func newSVG(w io.Writer) *svg { return &svg{out: bufio.NewWriterSize(w, 64<<10)} }

func (c *svg) printf(format string, args ...any) { fmt.Fprintf(c.out, format, args...) }

// String prints p as path data, to a tenth of a pixel.
func (p Point) String() string { return pixels(p.X) + "," + pixels(p.Y) }

func pixels(x float64) string { return strconv.FormatFloat(math.Round(x*10)/10, 'f', -1, 64) }

// escape also replaces the characters that XML cannot hold.
func escape(s string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(s)) // A strings.Builder does not fail.
	return escaped.String()
}

func (c *svg) begin(size Point, title string) {
	c.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]g" height="%[2]g" viewBox="0 0 %[1]g %[2]g" role="img"`, size.X, size.Y)
	c.printf(` font-family="Inter,'Segoe UI','Helvetica Neue',Helvetica,Arial,sans-serif">`+"\n<title>%s</title>\n", escape(title))
	c.printf(`<rect width="%g" height="%g" rx="12" fill="%v"/>`+"\n", size.X, size.Y, background)
}

func (c *svg) rect(corner, size Point, fill Color) {
	c.printf(`<rect x="%s" y="%s" width="%s" height="%s" fill="%v"/>`+"\n", pixels(corner.X), pixels(corner.Y), pixels(size.X), pixels(size.Y), fill)
}

func (c *svg) text(at Point, s string, style textStyle) {
	c.printf(`<text x="%s" y="%s" font-size="%s" fill="%v"`, pixels(at.X), pixels(at.Y), pixels(style.size), style.color)
	if style.bold {
		c.printf(` font-weight="600"`)
	}
	switch style.align {
	case alignMiddle:
		c.printf(` text-anchor="middle"`)
	case alignRight:
		c.printf(` text-anchor="end"`)
	}
	c.printf(">%s</text>\n", escape(s))
}

// maxShapedCells is the most cells drawn as shapes, which every viewer keeps
// sharp. More are embedded as an image, which is far smaller.
const maxShapedCells = 100 * 100

func (c *svg) cells(corner, size Point, img *image.RGBA) {
	columns := img.Rect.Dx()
	rows := img.Rect.Dy()
	place := fmt.Sprintf(`x="%g" y="%g" width="%g" height="%g" preserveAspectRatio="none"`, corner.X, corner.Y, size.X, size.Y)
	if rows*columns > maxShapedCells {
		c.printf(`<image %s style="image-rendering:pixelated" href="data:image/png;base64,`, place)
		encoder := base64.NewEncoder(base64.StdEncoding, c.out)
		c.err = png.Encode(encoder, img)
		if c.err == nil {
			c.err = encoder.Close()
		}
		c.printf("\"/>\n")
		return
	}
	c.printf(`<svg %s viewBox="0 0 %d %d" shape-rendering="crispEdges">`+"\n", place, columns, rows)
	for y := range rows {
		for x, end := 0, 0; x < columns; x = end {
			color := img.RGBAAt(x, y)
			for end < columns && img.RGBAAt(end, y) == color {
				end++
			}
			c.printf(`<path d="M%d %dh%dv1H%[1]dz" fill="#%02[4]x%02x%02x"/>`, x, y, end-x, color.R, color.G, color.B)
		}
		c.printf("\n")
	}
	c.printf("</svg>\n")
}

func (c *svg) finish() error {
	if c.err != nil {
		return c.err
	}
	c.printf("</svg>\n")
	return c.out.Flush()
}
