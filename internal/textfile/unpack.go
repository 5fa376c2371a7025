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
	"github.com/ulikunitz/xz"
)

// An input may unpack to freeUnpacked bytes plus maxExpansion times its own
// size. Repetitive XML expands some fifty times; a bomb, a thousand or more.
const (
	freeUnpacked = 8 << 20
	maxExpansion = 250
	maxWindow    = 128 << 20 // of zstd and xz
)

// magicBytes is how much of a stream tells what it is.
const magicBytes = 512

// An input is one file or stream, and what has been unpacked from it. Every
// layer is measured against the outermost, so nesting gains a bomb nothing.
type input struct {
	packed   int64
	unpacked map[string]int64 // by method
	closers  []func()
}

func (in *input) allowance() int64 { return freeUnpacked + maxExpansion*in.packed }

func (in *input) close() {
	for _, release := range in.closers {
		release()
	}
	in.closers = nil
}

// buffer returns r with a buffer, and its first bytes.
func buffer(r io.Reader) (buffered *bufio.Reader, head string, err error) {
	buffered = bufio.NewReaderSize(&stickyReader{r: r}, firstBufferSize)
	peeked, err := buffered.Peek(magicBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, "", err
	}
	return buffered, string(peeked), nil
}

// decompress undoes the compression that r's first bytes announce, if any, and
// returns the first bytes of the result.
func (in *input) decompress(r io.Reader) (plain *bufio.Reader, head string, err error) {
	packed, head, err := buffer(r)
	if err != nil {
		return nil, "", err
	}
	u := &unpacker{input: in}
	switch {
	case strings.HasPrefix(head, "\x1f\x8b"):
		u.method = "gzip"
		u.r, err = gzip.NewReader(packed)
	case isBzip2(head):
		u.method = "bzip2"
		u.r = bzip2.NewReader(packed)
	case strings.HasPrefix(head, "\xfd7zXZ\x00"):
		u.method = "xz"
		u.r, err = xz.ReaderConfig{DictCap: maxWindow}.NewReader(packed)
	case strings.HasPrefix(head, "\x28\xb5\x2f\xfd"), strings.HasPrefix(head, "\x50\x2a\x4d\x18"):
		u.method = "zstd"
		u.r, err = in.newZstd(packed)
	default:
		return packed, head, nil
	}
	if err != nil {
		return nil, "", u.explain(err)
	}
	return buffer(u)
}

func (in *input) newZstd(packed io.Reader) (io.Reader, error) {
	decoder, err := zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	if err != nil {
		return nil, err
	}
	in.closers = append(in.closers, decoder.Close)
	return decoder, nil
}

// isBzip2 looks past "BZh", which a name could start with, to the first block.
func isBzip2(head string) bool {
	const blockMagicEnd = 10
	head = head[:min(len(head), blockMagicEnd)]
	return len(head) >= 4 && head[:3] == "BZh" && head[3] >= '1' && head[3] <= '9' &&
		(strings.HasPrefix("1AY&SY", head[4:]) || head[4:] == "\x17rE8P\x90")
}

// stickyReader repeats its first error, because bufio reports one to Peek only once.
type stickyReader struct {
	r   io.Reader
	err error
}

func (s *stickyReader) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.r.Read(p)
	}
	return n, s.err
}

// countingReader adds what it reads to an input's packed size.
type countingReader struct {
	r     io.Reader
	input *input
}

func (c countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.input.packed += int64(n)
	return n, err
}

// unpacker watches a decompressor for bombs and explains its failures.
type unpacker struct {
	input  *input
	method string
	r      io.Reader
}

// unpackError is a failure that is explained already.
type unpackError struct{ error }

func tooExpansive(method string) error {
	return unpackError{fmt.Errorf("the %s stream unpacks to over %d times its size; if you trust it, unpack it first", method, maxExpansion)}
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.r.Read(p)
	u.input.unpacked[u.method] += int64(n)
	if u.input.unpacked[u.method] > u.input.allowance() {
		return 0, tooExpansive(u.method)
	}
	if err == nil || errors.Is(err, io.EOF) {
		return n, err
	}
	return n, u.explain(err)
}

func (u *unpacker) explain(err error) error {
	if _, explained := errors.AsType[unpackError](err); explained {
		return err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return unpackError{fmt.Errorf("the %s stream is truncated", u.method)}
	}
	return unpackError{fmt.Errorf("the %s stream is damaged: %w", u.method, err)}
}
