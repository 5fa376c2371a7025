package textfile

import (
	"bytes"
	"errors"
	"io"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
)

// The library's codecs unpack a page to any size. These stop at the buffer that
// they are given, which is for the size that checkPages has counted. LZ4 needs
// no such care, since it cannot expand more than 255 times.
var boundedCodecs = []compress.Codec{
	boundedSnappy{&parquet.Snappy},
	boundedStream{&parquet.Gzip, func(r io.Reader) (io.ReadCloser, error) { return gzip.NewReader(r) }},
	boundedStream{&parquet.Brotli, func(r io.Reader) (io.ReadCloser, error) { return io.NopCloser(brotli.NewReader(r)), nil }},
	boundedStream{&parquet.Zstd, func(r io.Reader) (io.ReadCloser, error) {
		decoder, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
		if err != nil {
			return nil, err
		}
		return decoder.IOReadCloser(), nil
	}},
}

var errLargePage = errors.New("a page is larger than it declares")

type boundedSnappy struct{ compress.Codec }

func (c boundedSnappy) Decode(dst, src []byte) ([]byte, error) {
	if size, err := s2.DecodedLen(src); err == nil && size > cap(dst) {
		return nil, errLargePage
	}
	return c.Codec.Decode(dst, src)
}

type boundedStream struct {
	compress.Codec
	open func(io.Reader) (io.ReadCloser, error)
}

func (c boundedStream) Decode(dst, src []byte) ([]byte, error) {
	if len(src) == 0 {
		return dst[:0], nil
	}
	r, err := c.open(bytes.NewReader(src))
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	page := bytes.NewBuffer(dst[:0])
	if _, err := page.ReadFrom(io.LimitReader(r, int64(cap(dst))+1)); err != nil {
		return nil, err
	}
	if page.Len() > cap(dst) {
		return nil, errLargePage
	}
	return page.Bytes(), nil
}
