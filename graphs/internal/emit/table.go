package emit

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"

	"github.com/sanguine-graph/sanguine/graphs/internal/names"
)

// writeResultsTSV writes whole values, and no header.
func writeResultsTSV(w *writer) {
	s := w.sheet()
	values := cmp.Or(w.Values, w.EdgeValues)
	w.inParallel(func(w *writer) {
		for r := range w.rows(s) {
			w.putBareCell(w.Name(r.from))
			w.buf = append(w.buf, '\t')
			if r.isEdge {
				w.putBareCell(w.Name(r.to))
				w.buf = append(w.buf, '\t')
			}
			if values.Kind == Text {
				w.scratch = values.Append(w.scratch[:0], r.index)
				w.putBareCell(names.View(w.scratch))
			} else {
				w.buf = values.Append(w.buf, r.index)
			}
			w.buf = append(w.buf, '\n')
		}
	})
}

// putBareCell quotes only text that would break a tab-separated line, since cut
// and join take quotes for part of the name.
func (w *writer) putBareCell(text string) {
	for i := range len(text) {
		if c := text[i]; c <= '"' && (c == '\t' || c == '\n' || c == '\r' || c == '"' && i == 0) {
			w.putQuotedCell(text)
			return
		}
	}
	w.put(text)
}

func (w *writer) putQuotedCell(text string) {
	w.put(`"`)
	w.put(strings.ReplaceAll(text, `"`, `""`))
	w.put(`"`)
}

// putCell quotes whatever a reader might trim, split or take for a comment.
func (w *writer) putCell(text string) {
	if text == "" || strings.ContainsAny(text, "\",;|#%({\t\r\n") || strings.TrimSpace(text) != text || strings.HasPrefix(text, "\ufeff") {
		w.putQuotedCell(text)
	} else {
		w.put(text)
	}
}

// putSpreadsheetCell defuses a formula with the apostrophe that spreadsheets use to mark text.
func (w *writer) putSpreadsheetCell(text string) {
	if isFormula(text) {
		text = "'" + text
	}
	w.putCell(text)
}

// isFormula also holds for a formula behind apostrophes, so that "=1" and "'=1" stay distinct.
func isFormula(text string) bool {
	rest := strings.TrimLeft(text, "' \n")
	if rest == "" || !strings.ContainsRune("=+-@\t\r", rune(rest[0])) {
		return false
	}
	_, err := strconv.ParseFloat(text, 64)
	return err != nil || strings.Trim(text, "+-.0123456789eE") != ""
}

func reviewFormulas(g Graph) ([]string, error) {
	return noteFirstName(g, isFormula,
		"names that a spreadsheet would run as formulas, such as %.60q, are written after an apostrophe; .tsv keeps them as they are"), nil
}

func writeCSV(w *writer) { w.putTable(",", (*writer).putSpreadsheetCell) }

func writeEdgesTSV(w *writer) { w.putTable("\t", (*writer).putCell) }

func (w *writer) putTable(separator string, putText func(*writer, string)) {
	s := w.sheet()
	for place, c := range s.header() {
		w.putEither(place > 0, separator, "")
		putText(w, c.Name)
	}
	w.put("\n")
	w.inParallel(func(w *writer) {
		for r := range w.rows(s) {
			if r.isEdge && !w.Directed() && w.Name(r.from) == "source" && w.Name(r.to) == "target" {
				r.from, r.to = r.to, r.from // It would read as the header again.
			}
			w.eachCell(s, r, func(place int, x value, present bool) {
				w.putEither(place > 0, separator, "")
				if present {
					w.putValue(x, notation{putText, (*writer).putFloat})
				}
			})
			w.put("\n")
		}
	})
}

func refuseInTable(name string) string {
	switch {
	case name == "":
		return "is empty"
	case strings.ContainsFunc(name, func(r rune) bool { return unicode.IsControl(r) && r != '\t' && r != '\n' }), strings.Contains(name, "\n\ufeff"):
		return "has a control character"
	}
	return refuseInvalidUTF8(name)
}
