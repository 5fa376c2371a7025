package ui

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"io"
	"unicode"
	"unicode/utf8"

	"github.com/dustin/go-humanize"

	"github.com/sanguine-graph/sanguine/runtime/inspect"
)

//go:embed templates
var templateFiles embed.FS

//go:embed assets/base.css
var baseStyle string

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"sentence": sentence, "abort": abortTimeline, "violation": violationTimeline,
	"grouped": func(n uint64) string { return humanize.Comma(int64(n)) },
}).ParseFS(templateFiles, "templates/*.html"))

func sentence(text string) string {
	if text == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:] + "."
}

// WriteExplanation writes an explanation as one HTML file, which has no script and loads nothing.
func WriteExplanation(w io.Writer, explanation *inspect.Explanation) error {
	digest := sha256.Sum256([]byte(baseStyle))
	policy := "default-src 'none'; style-src 'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) + "'"
	return templates.ExecuteTemplate(w, "explanation", struct {
		*inspect.Explanation
		Style  template.CSS
		Policy string
	}{explanation, template.CSS(baseStyle), policy})
}
