package textfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/klauspost/compress/zstd"
)

func readAll(r io.Reader, encoding string) (string, error) {
	f, err := New(r, "f", encoding)
	if err != nil {
		return "", err
	}
	defer f.Close()
	var lines []string
	for line, ok := f.ReadLine(); ok; line, ok = f.ReadLine() {
		lines = append(lines, string(line))
	}
	return strings.Join(lines, "|"), f.Err()
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

func zstded(text string) string {
	w, _ := zstd.NewWriter(nil)
	return string(w.EncodeAll([]byte(text), nil))
}

// bzipped is "a b\nc é\n". The standard library has no bzip2 writer.
const bzipped = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xdd\x65\x5b\x82\x00\x00\x02\x51\x14\x00\x10\x40\x00\x38\x00\x00\x20\x08\x00\x20\x00\x22\x1a\x3c\xa0\x86\x01\x04\x67\x67\x8b\xb9\x22\x9c\x28\x48\x6e\xb2\xad\xc1\x00"

func TestEveryFormGivesTheSameText(t *testing.T) {
	for _, c := range []struct{ saved, encoding string }{
		{saved: "a b\nc é\n"},
		{saved: "a b\r\nc é"},
		{saved: "a b\rc é\r\x1a"},
		{saved: "\uFEFFa b\n\uFEFFc é\n"},
		{saved: "\uFEFFa b\nc é\n", encoding: "shift_jis"},
		{saved: "a b\nc \xe9"},
		{saved: "a b\nc \x8e\n", encoding: "macintosh"},
		{saved: "a b\nc \xe9\n", encoding: "latin-1"},
		{saved: "\xff\xfea\x00 \x00b\x00\r\x00\n\x00c\x00 \x00\xe9\x00"},
		{saved: "\x00a\x00 \x00b\x00\n\x00c\x00 \x00\xe9"},
		{saved: "\xff\xfe\x00\x00a\x00\x00\x00 \x00\x00\x00b\x00\x00\x00\n\x00\x00\x00c\x00\x00\x00 \x00\x00\x00\xe9\x00\x00\x00"},
		{saved: gzipped("a b\r") + gzipped("\nc é\n")},
		{saved: zstded("a b\nc \xe9\n")},
		{saved: bzipped},
	} {
		for _, r := range []io.Reader{strings.NewReader(c.saved), iotest.OneByteReader(strings.NewReader(c.saved))} {
			if got, err := readAll(r, c.encoding); got != "a b|c é" || err != nil {
				t.Errorf("%q: got %q, %v", c.saved, got, err)
			}
		}
	}
}

func TestFaultsNameTheLineAndCause(t *testing.T) {
	for _, c := range []struct{ saved, encoding, want string }{
		{"é\nb\n\xe9 c\n", "", "f:3: byte 0xE9 is not UTF-8"},
		{"\xe9 a\né\n", "", "f:2: the text is not all UTF-8"},
		{"a\n\xcc\xee\xf1\xea\xe2\xe0\n", "", "f:2: the text is not all UTF-8"},
		{"a \xe9\n", "utf-8", "f:1: byte 0xE9 is not UTF-8"},
		{"a line of text\nb\x00\n", "", "f:2: this is not a text file"},
		{"a", "klingon", `f: unknown --encoding "klingon"`},
		{"PK\x03\x04", "", "zip archive"},
		{gzipped(strings.Repeat("a", 256) + "\x00ustar\x00"), "", "tar stream is truncated"},
	} {
		if _, err := readAll(strings.NewReader(c.saved), c.encoding); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, wanted %q", c.saved, err, c.want)
		}
	}
	if _, err := Open(filepath.Join(t.TempDir(), "absent"), ""); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gave %v", err)
	}
	if _, err := Open(t.TempDir(), ""); err == nil {
		t.Error("a folder opened")
	}
}

func TestEveryTruncationIsAnError(t *testing.T) {
	text := strings.Repeat("1 2\n30 40\n", 100)
	for _, packed := range []string{gzipped(text), zstded(text), bzipped} {
		for size := 4; size < len(packed); size++ {
			if got, err := readAll(strings.NewReader(packed[:size]), ""); err == nil {
				t.Errorf("%q was read as %.20q", packed[:size], got)
			}
		}
	}
}

// endless repeats its text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func TestEndlessInputIsRefused(t *testing.T) {
	for want, text := range map[string]string{
		"unpacks to over 250 times":    zstded(strings.Repeat(strings.Repeat("x", 999)+"\n", 1000)),
		"f:1: the line is longer than": strings.Repeat("x", 1<<16),
	} {
		f, err := New(&endless{text: text}, "f", "")
		if err != nil {
			t.Fatal(err)
		}
		for ok := true; ok; {
			_, ok = f.ReadLine()
		}
		if f.Close(); f.Err() == nil || !strings.Contains(f.Err().Error(), want) {
			t.Errorf("got %v, wanted %q", f.Err(), want)
		}
	}
}

func TestLinesAgreeWithPlainSplitting(t *testing.T) {
	seed := rand.Uint64()
	t.Log("seed", seed)
	random := rand.New(rand.NewPCG(seed, 0))
	pieces := []string{"\n", "\r", "\r\n", "é", "宝", "a", "0123456789", strings.Repeat("x", 9000)}
	for range 20 {
		var text strings.Builder
		for range random.IntN(300) {
			text.WriteString(pieces[random.IntN(len(pieces))])
		}
		want := strings.TrimSuffix(strings.NewReplacer("\r\n", "|", "\r", "|", "\n", "|").Replace(text.String()), "|")
		if got, err := readAll(strings.NewReader(text.String()), ""); got != want || err != nil {
			t.Fatalf("the lines differ: %v", err)
		}
	}
}

func FuzzText(f *testing.F) {
	for _, seed := range []string{"a\r\n\xe9", "\xff\xfea\x00\x00\xd8", gzipped("é"), zstded("a"), bzipped} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, saved string) {
		if got, _ := readAll(strings.NewReader(saved), ""); !utf8.ValidString(got) || strings.ContainsAny(got, "\r\x00") {
			t.Errorf("%q is not clean", got)
		}
	})
}
