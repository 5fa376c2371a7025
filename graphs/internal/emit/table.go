package emit

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/sanguine-graph/sanguine/graphs/internal/names"
)

func writeResultsTSV(w *writer) {
	for v := range w.vertices() {
		w.putBareCell(w.Name(v))
		w.buf = append(w.buf, '\t')
		if w.values.Kind == Text {
			w.scratch = w.values.Append(w.scratch[:0], v)
			w.putBareCell(names.View(w.scratch))
		} else {
			w.buf = w.values.Append(w.buf, v)
		}
		w.buf = append(w.buf, '\n')
	}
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

func writeResultsCSV(w *writer) {
	w.put("vertex,value\n")
	for v := range w.vertices() {
		w.putSpreadsheetCell(w.Name(v))
		w.put(",")
		w.putValue(v, notation{(*writer).putSpreadsheetCell, (*writer).putFloat})
		w.put("\n")
	}
}

func writeEdgesCSV(w *writer) { w.putEdgeTable(",", w.putSpreadsheetCell) }

func writeEdgesTSV(w *writer) { w.putEdgeTable("\t", w.putCell) }

// putEdgeTable uses Gephi's columns, in the lower case that networkx expects of a data frame.
func (w *writer) putEdgeTable(separator string, putName func(string)) {
	w.put("source" + separator + "target")
	w.putEither(w.Weighted(), separator+"weight", "")
	w.putEither(w.Directed(), separator+"type\n", "\n")
	end := "\n"
	if w.Directed() {
		end = separator + "Directed\n"
	}
	for e := range w.edges() {
		if !w.Directed() && w.Name(e.from) == "source" && w.Name(e.to) == "target" {
			e.from, e.to = e.to, e.from // It would read as the header again.
		}
		putName(w.Name(e.from))
		w.put(separator)
		putName(w.Name(e.to))
		if w.Weighted() {
			w.put(separator)
			w.putFloat(e.weight)
		}
		w.put(end)
	}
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
