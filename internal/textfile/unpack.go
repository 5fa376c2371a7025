package textfile

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// A stream may unpack to freeUnpacked bytes plus maxExpansion times its own
// size. Repetitive XML expands some fifty times; a bomb, a thousand or more.
const (
	freeUnpacked  = 8 << 20
	maxExpansion  = 250
	maxZstdWindow = 128 << 20
)

// unpack undoes the compression that r's first bytes announce, if any.
func unpack(r io.Reader) (unpacked *bufio.Reader, release func(), err error) {
	packed := &countingReader{r: r}
	buffered := bufio.NewReaderSize(packed, firstBufferSize)
	head, err := buffered.Peek(10)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, err
	}
	u := &unpacker{packed: packed}
	release = func() {}
	switch magic := string(head); {
	case strings.HasPrefix(magic, "\x1f\x8b"):
		u.method = "gzip"
		u.r, err = gzip.NewReader(buffered)
	case isBzip2(magic):
		u.method, u.r = "bzip2", bzip2.NewReader(buffered)
	case strings.HasPrefix(magic, "\x28\xb5\x2f\xfd"), strings.HasPrefix(magic, "\x50\x2a\x4d\x18"):
		var decoder *zstd.Decoder
		decoder, err = zstd.NewReader(buffered, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
		u.method, u.r, release = "zstd", decoder, decoder.Close
	default:
		return buffered, release, nil
	}
	if err != nil {
		return nil, nil, u.explain(err)
	}
	return bufio.NewReaderSize(u, firstBufferSize), release, nil
}

// isBzip2 looks past "BZh", which a name could start with, to the first block.
func isBzip2(head string) bool {
	return len(head) >= 4 && head[:3] == "BZh" && head[3] >= '1' && head[3] <= '9' &&
		(strings.HasPrefix("1AY&SY", head[4:]) || head[4:] == "\x17rE8P\x90")
}

// refuseContainer names the containers that people mistake for text.
func refuseContainer(head string) error {
	switch {
	case strings.HasPrefix(head, "PK\x03\x04"):
		return errors.New("this is a zip archive or a spreadsheet; unpack it, or save it as CSV")
	case strings.HasPrefix(head, "\xd0\xcf\x11\xe0"):
		return errors.New("this is an Excel workbook; save it as CSV")
	case strings.HasPrefix(head, "\xfd7zXZ"), strings.HasPrefix(head, "7z\xbc\xaf"):
		return errors.New("xz and 7z are not read; unpack it, or use gzip, bzip2 or zstd")
	case len(head) > 262 && head[256:262] == "\x00ustar":
		return errors.New("this is a tar archive; unpack it and name the file inside")
	}
	return nil
}

type countingReader struct {
	r     io.Reader
	count int64
	err   error // kept, because bufio reports an error to Peek only once
}

func (c *countingReader) Read(p []byte) (n int, err error) {
	if c.err == nil {
		n, c.err = c.r.Read(p)
		c.count += int64(n)
	}
	return n, c.err
}

// unpacker watches a decompressor for bombs and explains its failures.
type unpacker struct {
	method string
	r      io.Reader
	packed *countingReader
	count  int64
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.r.Read(p)
	if u.count += int64(n); u.count > freeUnpacked+maxExpansion*u.packed.count {
		return 0, fmt.Errorf("the %s stream unpacks to over %d times its size; if you trust it, unpack it first", u.method, maxExpansion)
	}
	if err == nil || errors.Is(err, io.EOF) {
		return n, err
	}
	return n, u.explain(err)
}

func (u *unpacker) explain(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("the %s stream is truncated", u.method)
	}
	return fmt.Errorf("the %s stream is damaged: %w", u.method, err)
}
