package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"
)

type charset int

const (
	undecided charset = iota // all ASCII so far
	utf8Only
	windows1252
)

const (
	byteOrderMark = '\uFEFF'
	noBreakSpace  = '\u00A0'
	dosEndOfFile  = 0x1a

	// Western words have few accents in a row. Longer runs are Cyrillic, Greek
	// or East Asian text in a code page that only the user knows.
	maxAccents = 3
)

var (
	errBinary          = errors.New("this is not a text file: it holds a NUL byte (for an unusual encoding, pass --encoding)")
	errUnknownEncoding = errors.New("the text is not all UTF-8, nor does it look like Windows-1252; pass --encoding, such as windows-1252, windows-1251, gbk or shift_jis")
)

// cleaner turns every line end into LF and all text into valid UTF-8. The
// first character beyond ASCII decides between UTF-8 and Windows-1252.
type cleaner struct {
	transform.NopResetter
	charset  charset
	accents  int // Windows-1252 characters beyond ASCII, in a row
	afterCR  bool
	pastHead bool // the current line has a character
}

// cleanReader spares text the cleaner's copying for as long as it is plain.
type cleanReader struct {
	r       io.Reader
	cleaner *cleaner // nil once r cleans
}

func newCleanReader(r io.Reader, c *cleaner) io.Reader {
	return &cleanReader{r: &stickyReader{r: r}, cleaner: c}
}

func (c *cleanReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	if c.cleaner == nil {
		return n, err
	}
	plain := plainPrefix(p[:n])
	if plain > 0 {
		c.cleaner.pastHead = p[plain-1] != '\n'
	}
	if plain == n {
		return n, err
	}
	rest := io.MultiReader(bytes.NewReader(bytes.Clone(p[plain:n])), c.r)
	c.r = transform.NewReader(rest, c.cleaner)
	c.cleaner = nil
	return plain, nil
}

// Transform implements transform.Transformer.
func (c *cleaner) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		if c.afterCR {
			c.afterCR = false
			if src[read] == '\n' {
				read++
				continue
			}
		}
		if n := copy(dst[written:], src[read:read+plainPrefix(src[read:])]); n > 0 {
			written += n
			read += n
			c.pastHead = dst[written-1] != '\n'
			c.accents = 0
			continue
		}
		r, size, err := c.next(src[read:], atEOF)
		if err != nil {
			return written, read, err
		}
		read += size
		if r == '\r' {
			r = '\n'
			c.afterCR = true
		}
		// Joined files have a mark at the head of each part.
		if !c.pastHead && (r == byteOrderMark || r == dosEndOfFile && read == len(src) && atEOF) {
			continue
		}
		written += utf8.EncodeRune(dst[written:], r)
		c.pastHead = r != '\n'
	}
	return written, read, nil
}

// next decodes a character that plainPrefix stopped at.
func (c *cleaner) next(src []byte, atEOF bool) (r rune, size int, err error) {
	switch {
	case src[0] == 0:
		return 0, 0, errBinary
	case !atEOF && (!utf8.FullRune(src) || src[0] == dosEndOfFile && len(src) == 1):
		return 0, 0, transform.ErrShortSrc
	case src[0] < utf8.RuneSelf:
		c.accents = 0
		return rune(src[0]), 1, nil
	}
	r, size = utf8.DecodeRune(src)
	switch {
	case size > 1 && c.charset == windows1252:
		return 0, 0, errUnknownEncoding
	case size > 1:
		c.charset = utf8Only
		return r, size, nil
	case c.charset == utf8Only:
		return 0, 0, fmt.Errorf("byte 0x%02X is not UTF-8, though the text before it is; save the file in one encoding, or pass --encoding", src[0])
	}
	c.charset = windows1252
	r = charmap.Windows1252.DecodeByte(src[0])
	if r != noBreakSpace {
		c.accents++
	}
	if r == utf8.RuneError || c.accents > maxAccents {
		return 0, 0, errUnknownEncoding
	}
	return r, 1, nil
}

// plainPrefix returns how many leading bytes need no attention: ASCII other
// than NUL, CR and Ctrl-Z. It tests eight at a time.
func plainPrefix(src []byte) int {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	n := 0
	for ; n+8 <= len(src); n += 8 {
		// Among ASCII bytes, only a zero gains its high bit by losing one.
		w := binary.LittleEndian.Uint64(src[n:])
		if (w|(w-ones)|((w^'\r'*ones)-ones)|((w^dosEndOfFile*ones)-ones))&highBits != 0 {
			break
		}
	}
	for n < len(src) && src[n] < utf8.RuneSelf && src[n] != 0 && src[n] != '\r' && src[n] != dosEndOfFile {
		n++
	}
	return n
}
