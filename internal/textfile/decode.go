package textfile

import (
	"fmt"
	"io"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// The UTF-32 marks come first: one of them begins with a UTF-16 mark.
var byteOrderMarks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", utf16LE},
	{"\xfe\xff", utf16BE},
	{"\xef\xbb\xbf", unicode.UTF8},
}

var (
	utf16LE     = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE     = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)`)
)

// decode turns r, which starts with head, into clean text.
func decode(r io.Reader, head, named string) (io.Reader, *cleaner, error) {
	if err := refuseBinary(head); err != nil {
		return nil, nil, err
	}
	chosen, err := chooseEncoding(head, named)
	if err != nil {
		return nil, nil, err
	}
	c := &cleaner{}
	if chosen != nil {
		c.charset = utf8Only
		if chosen != unicode.UTF8 {
			r = transform.NewReader(r, chosen.NewDecoder())
		}
	}
	return newCleanReader(r, c), c, nil
}

// chooseEncoding returns nil when only the rest of the text can tell.
func chooseEncoding(head, named string) (encoding.Encoding, error) {
	var chosen encoding.Encoding
	if named != "" {
		chosen = encodingNamed(named)
		if chosen == nil {
			return nil, fmt.Errorf("unknown --encoding %q; try utf-8, utf-16le, windows-1252, windows-1251, macintosh, shift_jis or gbk", named)
		}
	}
	for _, bom := range byteOrderMarks {
		if strings.HasPrefix(head, bom.mark) {
			return bom.encoding, nil
		}
	}
	if chosen != nil {
		return chosen, nil
	}
	// Editors re-encode XML and leave its "UTF-8" or "UTF-16" behind, so only
	// other declarations are believed.
	if m := xmlEncoding.FindStringSubmatch(head); m != nil && !strings.HasPrefix(strings.ToLower(m[1]), "utf") {
		return encodingNamed(m[1]), nil
	}
	return unmarkedUTF16(head), nil
}

func encodingNamed(name string) encoding.Encoding {
	for _, spelling := range []string{name, strings.ReplaceAll(name, "-", "")} {
		if e, err := htmlindex.Get(spelling); err == nil && e != encoding.Replacement {
			return e
		}
	}
	e, _ := ianaindex.IANA.Encoding(name)
	return e
}

// unmarkedUTF16 recognises UTF-16 by the zero half of its ASCII characters.
func unmarkedUTF16(head string) encoding.Encoding {
	var zeros [2]int
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/8 && zeros[1] > 8*zeros[0]:
		return utf16LE
	case zeros[0] > len(head)/8 && zeros[0] > 8*zeros[1]:
		return utf16BE
	}
	return nil
}
